mool::mool! {
    class Lock {
        usage Free where
            Free = lin{acquire; Held + tryAcquire; <Held + Free> + remove; end}
            Held = lin{release; Free};
        void acquire() {}
        bool tryAcquire() { true; }
        void release() {}
        void remove() {}
    }

    class User {
        void work(Lock lock) {
            lock.acquire();
        }
    }
}

fn main() {}
