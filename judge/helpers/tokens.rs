/// Reads standard input for a validator or a brute force. A tool gets this module with
/// `include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));`.
///
/// Input that breaks a rule ends the program with status 1 and a message that names the line.
#[allow(dead_code)]
mod tokens {
    use std::io::Read;

    pub struct Tokens {
        text: Vec<u8>,
        position: usize,
    }

    impl Tokens {
        pub fn stdin() -> Tokens {
            let mut text = Vec::new();
            let read = std::io::stdin().read_to_end(&mut text);
            read.expect("standard input is readable");
            Tokens { text, position: 0 }
        }

        /// The next token, whatever it holds. `what` names it in a message.
        pub fn word(&mut self, what: &str) -> String {
            if self.at_end() {
                self.reject(&format!("the input ends before {}", what));
            }
            let rest = &self.text[self.position..];
            let start = rest.iter().take_while(|b| b.is_ascii_whitespace()).count();
            let word = rest[start..].split(u8::is_ascii_whitespace).next();
            let word = word.unwrap_or_default();
            self.position += start + word.len();
            String::from_utf8_lossy(word).into_owned()
        }

        /// The next token, which must be an integer in `low..=high`.
        pub fn int(&mut self, what: &str, low: i64, high: i64) -> i64 {
            let word = self.word(what);
            match word.parse() {
                Ok(value) if low <= value && value <= high => value,
                _ => self.reject(&format!(
                    "{} must be an integer from {} to {}, not {:?}",
                    what, low, high, word
                )),
            }
        }

        /// Whether only white space is left.
        pub fn at_end(&self) -> bool {
            let rest = &self.text[self.position..];
            rest.iter().all(u8::is_ascii_whitespace)
        }

        pub fn require(&self, holds: bool, message: &str) {
            if !holds {
                self.reject(message);
            }
        }

        /// Requires that nothing is left.
        pub fn finish(&mut self) {
            if !self.at_end() {
                let word = self.word("its end");
                self.reject(&format!("{:?} stands after the end of the input", word));
            }
        }

        pub fn reject(&self, message: &str) -> ! {
            let read = &self.text[..self.position];
            let line = 1 + read.iter().filter(|&&byte| byte == b'\n').count();
            eprintln!("line {}: {}", line, message);
            std::process::exit(1)
        }
    }
}
