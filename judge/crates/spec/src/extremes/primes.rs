//! Finds the greatest prime up to a bound, on which trial division takes longest.

/// A search is slow, and a bound may change with every value, so only this many are searched.
const MAX_BOUNDS: usize = 16;
/// With these bases, the Miller-Rabin test is exact for 64 bits.
const BASES: [u128; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Caches each bound with its prime.
#[derive(Default)]
pub struct Primes(Vec<(i128, i128)>);

impl Primes {
    /// Returns the bound itself if there is no such prime, or if the cache is full.
    #[inline(never)]
    pub fn up_to(&mut self, bound: i128) -> i128 {
        if let Some(&(_, prime)) = self.0.iter().find(|known| known.0 == bound) {
            return prime;
        } else if self.0.len() == MAX_BOUNDS || bound > u64::MAX.into() {
            return bound;
        }
        let prime = (2..=bound).rfind(|&number| is_prime(number as u128));
        let prime = prime.unwrap_or(bound);
        self.0.push((bound, prime));
        prime
    }
}

fn is_prime(number: u128) -> bool {
    if let Some(&divisor) = BASES.iter().find(|&&base| number.is_multiple_of(base)) {
        return number == divisor;
    }
    let twos = (number - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let start = power(base, (number - 1) >> twos, number);
        let squares = std::iter::successors(Some(start), |root| Some(root * root % number));
        start == 1 || squares.take(twos as usize).any(|root| root == number - 1)
    })
}

fn power(mut base: u128, mut exponent: u128, modulus: u128) -> u128 {
    let mut product = 1;
    while exponent > 0 {
        if exponent % 2 == 1 {
            product = product * base % modulus;
        }
        (base, exponent) = (base * base % modulus, exponent / 2);
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_trial_division_and_with_known_primes() {
        for number in 2..3000u128 {
            assert_eq!(
                is_prime(number),
                (2..number).all(|divisor| number % divisor != 0),
                "{number}"
            );
        }
        let bounds = [1, 1_000_000_000, 1_000_000_000_000, u64::MAX.into()];
        let primes = bounds.map(|bound| Primes::default().up_to(bound));
        assert_eq!(primes, [1, 999_999_937, 999_999_999_989, (1 << 64) - 59]);
    }
}
