//! Only scans the numbers of its input, with the reader that the solutions share. `READER` names a
//! file that holds its `mod input`.

include!(env!("READER"));

fn main() {
    let mut input = input::Input::new(std::io::stdin());
    let mut sum = 0_i64;
    while let Ok(number) = input.int("a number", i64::MIN..=i64::MAX) {
        sum = sum.wrapping_add(number);
    }
    println!("{sum}");
}
