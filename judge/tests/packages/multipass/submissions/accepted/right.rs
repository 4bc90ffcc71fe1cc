//! Writes the number in binary.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    if let Some(number) = input.trim().strip_prefix("encode ") {
        let bits = format!("{:b}", number.parse::<u32>().unwrap());
        println!("{}", bits.replace('0', "a").replace('1', "b"));
    } else {
        let bits = input.trim()["decode ".len()..]
            .replace('a', "0")
            .replace('b', "1");
        println!("{}", u32::from_str_radix(&bits, 2).unwrap());
    }
}
