//! Floyd-Warshall over all pairs, once for driving times and once for widths.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use tokens::Tokens;

const NO_DRIVE: i64 = i64::MAX / 2;

fn main() {
    let mut tokens = Tokens::stdin();
    while !tokens.at_end() {
        let mut next = || tokens.int("a number", -1, i64::MAX);
        let (n, streets) = (next() as usize, next());
        let (home, goal, tourists) = (next() as usize, next() as usize, next());
        if n == 0 {
            break;
        }
        let mut time = vec![vec![NO_DRIVE; n]; n];
        let mut width = vec![vec![0; n]; n];
        for _ in 0..streets {
            let (x, y, t, w) = (next() as usize, next() as usize, next(), next());
            if t != -1 {
                (time[x][y], time[y][x]) = (t, t);
            }
            (width[x][y], width[y][x]) = (w, w);
        }
        for via in 0..n {
            for x in 0..n {
                for y in 0..n {
                    time[x][y] = time[x][y].min(time[x][via] + time[via][y]);
                    width[x][y] = width[x][y].max(width[x][via].min(width[via][y]));
                }
            }
        }
        println!(
            "{} {}",
            time[home][goal],
            tourists.min(width[goal][home] - 1)
        );
    }
}
