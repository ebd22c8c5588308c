//! The results, as a Markdown table.

use std::fmt::{self, Display, Formatter};
use std::time::Duration;

#[derive(Clone, Copy)]
pub enum Amount {
    Time(Duration),
    Bytes(u64),
}

/// What the ratio of an amount to its baseline should be.
#[derive(Clone, Copy)]
pub enum Goal {
    AtMost(f64),
    Faster,
    TimesFaster(f64),
    None,
}

pub fn heading() {
    print(["row", "measured", "baseline", "ratio", "goal", ""]);
    println!("|{:-<47}|{:->11}:|{:->11}:|{:->8}:|{:-<12}|{:-<6}|", "", "", "", "", "", "");
}

pub fn line(name: &str, measured: Amount, baseline: Amount, goal: Goal) {
    let ratio = measured.value() / baseline.value();
    let (goal, is_met) = match goal {
        // Judged as it is shown, to two places.
        Goal::AtMost(most) => (format!("≤ {most}"), Some((ratio * 100.0).round() / 100.0 <= most)),
        Goal::Faster => ("< 1".into(), Some(ratio < 1.0)),
        Goal::TimesFaster(times) => (format!("≤ 1/{times}"), Some(ratio * times <= 1.0)),
        Goal::None => (String::new(), None),
    };
    let ratio = if ratio < 0.1 { format!("1/{:.0}", ratio.recip()) } else { format!("{ratio:.2}") };
    let verdict = is_met.map_or("", |is_met| if is_met { "met" } else { "MISS" });
    print([name, &measured.to_string(), &baseline.to_string(), &ratio, &goal, verdict]);
}

fn print([name, measured, baseline, ratio, goal, verdict]: [&str; 6]) {
    println!(
        "| {name:<45} | {measured:>10} | {baseline:>10} | {ratio:>7} | {goal:<10} | {verdict:<4} |"
    );
}

impl Amount {
    fn value(self) -> f64 {
        match self {
            Self::Time(time) => time.as_secs_f64(),
            Self::Bytes(bytes) => bytes as f64,
        }
    }
}

impl Display for Amount {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time(time) => write!(out, "{time:.1?}"),
            Self::Bytes(_) => write!(out, "{:.2}MB", self.value() / 1e6),
        }
    }
}
