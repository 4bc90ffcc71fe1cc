"""The bugs that plant_bugs.py plants, as edits to each problem's solution."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Bug:
    description: str
    # Each key must occur in the solution, and is replaced everywhere by its value.
    edits: dict[str, str]
    # Why no input of 30 numbers shows the bug; empty if one does.
    needs: str = ""


BUGS = {
    "trucking": [
        Bug(
            "`>` for `>=` on a road's height",
            {"road.height >= height": "road.height > height"},
        ),
        Bug(
            "-1 is not read as no limit",
            {"(u64::MAX))? as u64": "(u64::MAX))?.max(0) as u64"},
        ),
        Bug("the truck's limit is ignored", {".min(case.truck_limit)": ""}),
        Bug(
            "32-bit heights",
            {"(u64::MAX))? as u64": "(u64::MAX))? as i32 as u64"},
        ),
        Bug("start = end is forgotten", {"if start == end {": "if false {"}),
        Bug("no blank line between cases", {"if number > 1 {": "if false {"}),
        Bug(
            "a 16-bit sum of lengths",
            {"return Some(travelled)": "return Some(travelled as u16 as u64)"},
            needs="66 roads",
        ),
    ],
    "mr-hu": [
        Bug("Mr. Hu takes no place", {"width.saturating_sub(1)": "width"}),
        Bug(
            "more tourists than there are",
            {"case.tourists.min(width.saturating_sub(1))": "width - 1"},
        ),
        Bug(
            "streets marked -1 can be driven",
            {"CLOSED => NO_PATH": "CLOSED => 1"},
        ),
        Bug(
            "streets marked -1 cannot be walked",
            {
                "UNLIMITED - u64::from(street.width)": (
                    "if street.time == CLOSED { NO_PATH } "
                    "else { UNLIMITED - u64::from(street.width) }"
                )
            },
        ),
        Bug(
            "the first path found is final",
            {"combine(spent, far_spent) >= best": "best != NO_PATH"},
        ),
        Bug(
            "a 16-bit sum of times",
            {"Some((time, ": "Some((time as u16 as u64, "},
            needs="7 streets",
        ),
    ],
    "escape-plan": [
        Bug(
            "`<` for `<=` on the wait",
            {"case.longest_wait.min(": "case.longest_wait.saturating_sub(1).min("},
        ),
        Bug(
            "only a tunnel's first K+1 departures",
            {
                "    departed: Vec<bool>,": (
                    "    departed: Vec<bool>, uses: Vec<Vec<usize>>,"
                ),
                "queue: BinaryHeap::new(),": "queue: BinaryHeap::new(), uses: vec![],",
                "let mut effort =": (
                    "search.uses = galaxy.exits.iter().map(|exits| vec![case.rank; "
                    "exits.len()]).collect(); let mut effort ="
                ),
                "for tunnel in &galaxy.exits[system] {": (
                    "for (exit, tunnel) in galaxy.exits[system].iter().enumerate() {"
                ),
                "if phase % tunnel.cycle == 0 {": (
                    "if phase % tunnel.cycle == 0 && self.uses[system][exit] > 0 { "
                    "self.uses[system][exit] -= 1;"
                ),
            },
        ),
        Bug(
            "32-bit times",
            {"Some(ending.finish)": "Some(ending.finish as u32 as Time)"},
        ),
        Bug(
            "the K-th journey for the (K+1)-th",
            {"0..=MAX_HUNTERS)? + 1": "0..=MAX_HUNTERS)?.max(1)"},
        ),
        Bug(
            "journeys stop at the goal",
            {
                "to_goal[t.to] != NEVER": (
                    "to_goal[t.to] != NEVER && t.from != case.systems - 1"
                ),
            },
        ),
        Bug(
            "equal times count once",
            {
                "if place < self.wanted {": (
                    "if place < self.wanted && self.endings.iter().all(|e| e.finish "
                    "!= finish) {"
                ),
            },
        ),
        Bug(
            "the period is the longest cycle",
            {"lcm(period, tunnel.cycle.into())": "period.max(tunnel.cycle.into())"},
        ),
    ],
    "caravan": [
        Bug("an eleventh wagon", {"MAX_WAGONS: u64 = 10": "MAX_WAGONS: u64 = 11"}),
        Bug(
            "`>` for `>=` on a road's capacity",
            {"at_least(least_capacity)": "at_least(least_capacity + 1)"},
        ),
        Bug(
            "trips are rounded down",
            {"full_trips * load < order.weight": "false"},
        ),
        Bug("0 for -1", {'"-1"': '"0"'}),
        Bug(
            "one city needs no wagon",
            {"(order.wagons_after(0) > 0).then_some(order.weight.min(1))": "Some(1)"},
        ),
        Bug(
            "a 32-bit budget",
            {
                "self.budget.checked_sub": ("(self.budget as u32 as u64).checked_sub"),
            },
        ),
        Bug(
            "a 32-bit sum of costs",
            {"then_some(cost)": "then_some(cost as u32 as u64)"},
            needs="430 roads",
        ),
    ],
    "jills-tour-paths": [
        Bug(
            "villages in string order",
            {
                "for next in members(within_reach) {": (
                    "let mut order: Vec<_> = members(within_reach).collect(); "
                    "order.sort_by_key(|village| "
                    "village.to_string()); for next in order {"
                ),
            },
        ),
        Bug(
            "`<` for `<=` on the distance",
            {"<= self.highest - distance": "< self.highest - distance"},
        ),
        Bug(
            "no line for a case without routes",
            {"if self.last_distance.is_none()": "if false"},
        ),
        Bug(
            "16-bit road lengths",
            {"[to] = length;": "[to] = length as u16 as Distance;"},
        ),
        Bug(
            "ties are ordered by the number of villages",
            {
                "for route in pass.batch[&distance].split_inclusive(is_last) {": (
                    "let mut routes: Vec<_> = pass.batch[&distance]"
                    ".split_inclusive(is_last).collect(); "
                    "routes.sort_by_key(|route| route.len()); for route in routes {"
                ),
            },
        ),
        Bug(
            "pruning by plain shortest distances",
            {"let mut closed = visited;": "let mut closed = 0;"},
            needs="a large clique",
        ),
        Bug(
            "a distance is lost between passes",
            {"pass.highest + 1": "pass.highest + 2"},
            needs="a million routes",
        ),
    ],
}
