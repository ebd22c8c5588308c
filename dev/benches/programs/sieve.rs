use std::hint::black_box;

fn primes_below(limit: usize) -> usize {
    let mut is_prime = Vec::new();
    for _ in 0..limit {
        is_prime.push(true);
    }
    let mut count = 0;
    for i in 2..limit {
        if is_prime[i] {
            count += 1;
            let mut j = i * i;
            while j < limit {
                is_prime[j] = false;
                j += i;
            }
        }
    }
    count
}

fn main() {
    let total: usize = (0..100).map(|_| primes_below(black_box(200_000))).sum();
    println!("{total}");
}
