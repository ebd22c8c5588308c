//! Pieces of English that diagnostics share.

/// The candidate that `typed` is most likely a misspelling of.
pub fn closest<'a, T>(
    typed: &str,
    candidates: impl IntoIterator<Item = (&'a str, T)>,
) -> Option<(&'a str, T)> {
    const LONGEST: usize = 100;
    let fold = |name: &str| -> Vec<char> { name.to_lowercase().chars().take(LONGEST).collect() };
    let folded = fold(typed);
    let allowed = (folded.len() / 3).max(usize::from(folded.len() > 1));
    let scored = candidates.into_iter().filter_map(|(name, found)| {
        let candidate = fold(name);
        let is_near = name != typed && candidate.len().abs_diff(folded.len()) <= allowed;
        let distance = is_near.then(|| edit_distance(&folded, &candidate))?;
        (distance <= allowed).then_some((distance, name, found))
    });
    scored.min_by_key(|&(distance, name, _)| (distance, name)).map(|(_, name, found)| (name, found))
}

/// Counts swapping two neighbours as one edit.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let replace = rows[i][j] + usize::from(a[i] != b[j]);
            let mut best = replace.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// "`a`, `b` and `c`", cut short if there are many.
pub fn list<T: AsRef<str>>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    const SHOWN: usize = 8;
    let mut items = items.into_iter();
    let mut shown: Vec<String> =
        items.by_ref().take(SHOWN).map(|item| format!("`{}`", item.as_ref())).collect();
    match items.count() {
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    match shown.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => "nothing".to_owned(),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_near_names_only() {
        let suggest = |typed| closest(typed, [("close", ()), ("open", ()), ("x", ())]).map(|s| s.0);
        assert_eq!(suggest("clsoe"), Some("close"));
        assert_eq!(suggest("OPEN"), Some("open"));
        assert_eq!(suggest("write"), None);
        assert_eq!(suggest("y"), None);
    }
}
