//! The source of every choice.

pub struct Dice {
    rng: fastrand::Rng,
    pub uses: Uses,
}

/// Each program leaves out some features, so that it is small and the others meet more often.
#[derive(Clone, Copy)]
pub struct Uses {
    pub enums: bool,
    pub errors: bool,
    pub stops: bool,
    pub threads: bool,
    pub shared: bool,
    pub subtypes: bool,
    pub recursive_classes: bool,
    pub self_calls: bool,
    pub loops: bool,
    pub awkward_names: bool,
    pub faults: bool,
    pub borrows: bool,
    /// With `borrows`: an `&mut` method changes a field that may be in either of two states. That
    /// asks too much of two classes to happen by chance.
    pub uncertain_fields: bool,
    pub place_params: bool,
    pub finally: bool,
    pub collections: bool,
    pub strings: bool,
    pub marks: bool,
    pub externs: bool,
    pub imports: bool,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut chance = |percent| rng.u32(..100) < percent;
        let uses = Uses {
            enums: chance(55),
            errors: chance(45),
            stops: chance(40),
            threads: chance(35),
            shared: chance(55),
            subtypes: chance(50),
            recursive_classes: chance(30),
            self_calls: chance(65),
            loops: chance(65),
            awkward_names: chance(40),
            faults: chance(10),
            borrows: chance(45),
            place_params: chance(45),
            finally: chance(35),
            collections: chance(55),
            strings: chance(30),
            marks: chance(20),
            uncertain_fields: chance(35),
            // Only a project turns these on.
            externs: false,
            imports: false,
        };
        Self { rng, uses }
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    /// Both ends are included.
    pub fn between(&mut self, least: usize, most: usize) -> usize {
        self.rng.u32(least as u32..=most as u32) as usize
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.between(0, bound - 1)
    }

    pub fn one_of<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items: Vec<T> = items.into_iter().collect();
        (!items.is_empty()).then(|| items.swap_remove(self.below(items.len())))
    }

    pub fn weighted<T: Copy>(&mut self, items: &[(usize, T)]) -> T {
        let mut left = self.below(items.iter().map(|(weight, _)| weight).sum());
        for &(weight, item) in items {
            match left.checked_sub(weight) {
                Some(rest) => left = rest,
                None => return item,
            }
        }
        unreachable!("the weights add up to more than the roll")
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.between(0, last));
        }
    }
}

/// The weight of a choice that needs `condition`.
pub fn when(condition: bool, weight: usize) -> usize {
    if condition { weight } else { 0 }
}
