struct Pump;

impl Pump {
    fn new() -> Self {
        Self
    }

    fn prime(self) {}

    fn pressure(&self) -> f64 {
        1.0
    }

    fn stop(self) {}
}

mool::mool! {
    extern class Guarded = "Pump" {
        usage lin{Guarded; On} where On = lin{prime; On + pressure; On + vent; On + stop; end};
        Guarded();
        void prime();
        int pressure();
        void vent();
        void stop() throws string;
    }
}

fn main() {}
