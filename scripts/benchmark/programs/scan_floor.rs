//! Only adds up the numbers of its input, in a plain loop over the bytes.

use std::io::{self, Read};

fn main() -> io::Result<()> {
    let mut buffer = vec![0; 1 << 16];
    let (mut sum, mut number) = (0_u64, 0_u64);
    loop {
        let length = io::stdin().read(&mut buffer)?;
        if length == 0 {
            println!("{}", sum.wrapping_add(number));
            return Ok(());
        }
        for byte in &buffer[..length] {
            if byte.is_ascii_digit() {
                number = number.wrapping_mul(10).wrapping_add(u64::from(byte - b'0'));
            } else {
                sum = sum.wrapping_add(number);
                number = 0;
            }
        }
    }
}
