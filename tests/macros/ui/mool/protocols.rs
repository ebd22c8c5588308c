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
        void unavailable() {
            Lock lock = new Lock();
            lock.acquire();
            lock.remove();
        }

        void untested(Lock lock) {
            lock.tryAcquire();
            lock.release();
            lock.remove();
        }

        void moved(Lock lock) {
            Lock other = lock;
            other.remove();
            lock.remove();
        }

        void unfinished(Lock lock) {
            lock.acquire();
        }

        Lock[Held] wrongState(Lock lock) { lock; }
    }
}

fn main() {}
