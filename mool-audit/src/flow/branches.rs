//! Splits a path at a test, and leaves out the sides that it cannot take.

use super::access::Target;
use super::numbers::{Number, Range};
use super::path::Path;
use super::value::{Address, Kind, OTHER_VARIANTS, Reason, Value};
use super::walk::{Outcomes, Walker};
use crate::mir::{BlockId, Place, Subject, Type};

/// A `match` shows the numbers of variants, and an `==` their names. Where nothing shows which name
/// has which number, the audit cannot tell whether two such tests agree.
#[derive(Clone, Copy, Debug)]
pub enum EnumTest {
    ByNumber,
    ByName,
}

impl Walker<'_, '_, '_> {
    pub fn switch(
        &mut self,
        mut path: Path,
        subject: &Subject,
        cases: &[(i64, BlockId)],
        otherwise: BlockId,
    ) -> Outcomes<BlockId> {
        let number = match subject {
            Subject::Number(operand) => {
                let value = self.operand(&mut path, operand);
                if matches!(value, Value::Constant(_)) {
                    // Only one side is ever taken, and MIR does not say which.
                    path.doubt_all(self.doubt(Reason::Condition));
                }
                let number = value.number();
                let is_bool = operand.place().is_some_and(|place| place.ty.primitive() == "bool");
                if is_bool {
                    Number { range: number.range.meet(Range::BOOL), ..number }
                } else {
                    number
                }
            }
            Subject::VariantOf(place) => match self.target(&mut path, place) {
                Target::Known(address) => {
                    let value = path.get(&address);
                    if value.is_unknown() {
                        let filled = self.filled(&value, &self.actual(&place.ty));
                        if filled != value {
                            path.set(&address, filled);
                        }
                    }
                    if matches!(path.get(&address).kind(), Some(Kind::Enum(_))) {
                        return self.switch_on_variant(path, &address, place, cases, otherwise);
                    }
                    let whole = self.named(&mut path, &address).number();
                    self.number_to_match(&mut path, whole, &place.ty)
                }
                Target::Unknown(whole) => self.number_to_match(&mut path, whole, &place.ty),
            },
        };
        let may_agree = self.may_go_with_shape(&path, number);
        let mut outcomes = self.choose(path, number, cases, otherwise);
        outcomes.retain(|&(_, block)| self.is_reachable(block));
        if may_agree && outcomes.len() > 1 {
            self.doubt_all_sides(&mut outcomes);
        }
        outcomes
    }

    /// Whether a test may depend on what has given this path its shape, in a way that is not followed.
    fn may_go_with_shape(&self, path: &Path, number: Number) -> bool {
        let (Some(test), terms) = (number.term, &self.analysis.terms) else { return false };
        self.rivals.iter().filter(|rival| rival.differs_in_a_variant(path)).any(|rival| {
            // After `a || b`, the path that failed the test knows `a`, and the one that passed does not.
            let is_forgotten = rival.facts.knows(test) && !path.facts.knows(test);
            is_forgotten
                || terms.changes_in_a_loop(number)
                || path.facts.apart_from(&rival.facts).any(|it| terms.are_entangled(test, it))
        })
    }

    fn is_reachable(&self, block: BlockId) -> bool {
        !self.body.blocks[block].is_unreachable()
    }

    fn variant_number(&mut self, whole: Number) -> Number {
        match whole.term {
            Some(_) => self.analysis.terms.result("discriminant", &[whole]),
            None => Number::UNKNOWN,
        }
    }

    /// The number of the variant of `whole`, which is an enum of type `ty`.
    pub fn number_to_match(&mut self, path: &mut Path, whole: Number, ty: &Type) -> Number {
        let range = self.analysis.program.variant_range(ty);
        let range = range.map_or(Range::ANY, |(low, high)| Range(low, high));
        let number = Number { range, ..self.variant_number(whole) };
        self.analysis.terms.remember(&mut path.facts, number);
        match self.note_test(path, whole, EnumTest::ByNumber, EnumTest::ByName) {
            true => self.analysis.terms.guess(range),
            false => number,
        }
    }

    /// Notes a test of the enum `whole`, and gives whether the path has made one of the `other` kind.
    pub fn note_test(
        &mut self,
        path: &mut Path,
        whole: Number,
        test: EnumTest,
        other: EnumTest,
    ) -> bool {
        if whole.term.is_none() {
            return false;
        }
        let terms = &mut self.analysis.terms;
        let [test, other] = [test, other].map(|it| terms.result(&format!("{it:?}"), &[whole]));
        let was_tested = path.facts.sharpen(other).exact().is_some();
        terms.assume(&mut path.facts, test, Range(1, 1));
        was_tested
    }

    pub fn choose<T: Copy>(
        &mut self,
        mut path: Path,
        number: Number,
        cases: &[(i64, T)],
        otherwise: T,
    ) -> Outcomes<T> {
        let terms = &mut self.analysis.terms;
        let mut outcomes = Vec::new();
        let mut can_go_on = true;
        let mut last_test = number;
        let is_bool = number.range.meet(Range::BOOL) == number.range;
        for &(case, result) in cases {
            let mut taken = path.clone();
            let (test, yes, no) = match is_bool && matches!(case, 0 | 1) {
                true => (number, case, 1 - case),
                false => (terms.operate(&path.facts, "Eq", &[number, Number::exactly(case)]), 1, 0),
            };
            if terms.assume(&mut taken.facts, test, Range(yes, yes)) {
                outcomes.push((taken, result));
            }
            last_test = test;
            can_go_on = terms.assume(&mut path.facts, test, Range(no, no));
            if !can_go_on {
                break;
            }
        }
        if can_go_on {
            outcomes.push((path, otherwise));
        }
        if outcomes.len() > 1 {
            let terms = &self.analysis.terms;
            for (path, _) in &mut outcomes {
                if terms.is_guess(number) {
                    path.doubt_optional(self.doubt(Reason::Condition));
                } else if terms.has_missed(&path.facts, last_test) {
                    path.doubt_optional(self.doubt(Reason::Missed));
                }
            }
        }
        outcomes
    }

    fn doubt_all_sides<T>(&self, outcomes: &mut Outcomes<T>) {
        for (path, _) in outcomes {
            path.doubt_optional(self.doubt(Reason::Condition));
        }
    }

    pub fn test(&mut self, path: Path, condition: &Value) -> Outcomes<bool> {
        let number = condition.number();
        self.choose(
            path,
            Number { range: number.range.meet(Range::BOOL), ..number },
            &[(0, false)],
            true,
        )
    }

    fn switch_on_variant(
        &mut self,
        path: Path,
        address: &Address,
        place: &Place,
        cases: &[(i64, BlockId)],
        otherwise: BlockId,
    ) -> Outcomes<BlockId> {
        let value = path.get(address);
        let numbers = self.analysis.program.variant_numbers(&place.ty);
        let is_taken = |number: i64| numbers.values().any(|&known| known == number);
        // A variant whose number is not known may go to any arm that is not another's.
        let open = cases.iter().filter(|case| !is_taken(case.0)).map(|case| case.1);
        let mut open: Vec<BlockId> =
            open.chain([otherwise]).filter(|&it| self.is_reachable(it)).collect();
        open.sort_unstable();
        open.dedup();
        let mut arms: std::collections::BTreeMap<BlockId, Vec<Value>> = Default::default();
        let mut unplaced = 0;
        let mut has_others = false;
        for variant in value.fields() {
            let label = variant.label().map_or(OTHER_VARIANTS, |label| label);
            let targets = match numbers.get(label) {
                Some(number) => {
                    vec![cases.iter().find(|it| it.0 == *number).map_or(otherwise, |it| it.1)]
                }
                None => {
                    unplaced += 1;
                    has_others |= label == OTHER_VARIANTS && !variant.holds();
                    open.clone()
                }
            };
            for target in targets {
                arms.entry(target).or_default().push(variant.clone());
            }
        }
        let narrow = |(target, variants): (BlockId, Vec<Value>)| {
            let mut path = path.clone();
            if variants.len() < value.fields().len() {
                path.set(
                    address,
                    Value::record(value.kind().cloned().unwrap_or(Kind::Enum(None)), variants),
                );
            }
            (path, target)
        };
        let mut outcomes: Outcomes<BlockId> = arms.into_iter().map(narrow).collect();
        let holds_unplaced = value
            .fields()
            .iter()
            .any(|it| it.holds() && it.label().is_some_and(|label| !numbers.contains_key(label)));
        if open.len() > 1
            && (holds_unplaced || unplaced > 0 && unplaced < open.len() && !has_others)
        {
            self.doubt_all_sides(&mut outcomes);
        }
        outcomes
    }

    /// Splits an `Option` or a `Result` by variant, and gives what each holds. `labels` are in order.
    pub fn split(
        &mut self,
        path: Path,
        value: &Value,
        labels: [&'static str; 2],
    ) -> Outcomes<(&'static str, Value)> {
        if matches!(value.kind(), Some(Kind::Enum(_))) {
            let side = |variant: &Value| {
                let label = labels
                    .into_iter()
                    .find(|&it| variant.label().is_some_and(|label| **label == *it))?;
                Some((
                    path.clone(),
                    (label, variant.fields().first().cloned().unwrap_or(Value::Nothing)),
                ))
            };
            return value.fields().iter().filter_map(side).collect();
        }
        let number = self.variant_number(value.number());
        let mut path = path;
        if self.may_go_with_shape(&path, number) {
            path.doubt_optional(self.doubt(Reason::Condition));
        }
        let sides = self.choose(
            path,
            Number { range: Range::BOOL, ..number },
            &[(0, labels[0])],
            labels[1],
        );
        let payload = |label| match value {
            _ if label == "None" => Value::Nothing,
            Value::Plain(_) => Value::UNKNOWN,
            _ => value.clone(),
        };
        sides.into_iter().map(|(path, label)| (path, (label, payload(label)))).collect()
    }

    /// The same for a value that stays where it is.
    pub fn split_at(
        &mut self,
        mut path: Path,
        address: &Address,
        labels: [&'static str; 2],
    ) -> Outcomes<&'static str> {
        let value = self.named(&mut path, address);
        let sides = self.split(path, &value, labels);
        self.map(sides, |_, path, (label, payload)| {
            if matches!(value.kind(), Some(Kind::Enum(_))) && value.fields().len() > 1 {
                let fields = if label == "None" { Vec::new() } else { vec![payload] };
                path.set(address, Value::variant(label, fields));
            }
            label
        })
    }
}
