//! `==` and `!=`, which are taken to do what the derived ones do, and the order of integers.

use crate::flow::branches::EnumTest;
use crate::flow::calls::innermost;
use crate::flow::numbers::{Number, Range};
use crate::flow::path::Path;
use crate::flow::value::{Address, Kind, OTHER_VARIANTS, Value};
use crate::flow::walk::{Outcomes, Walker};
use crate::mir::Function;
use crate::mir::text::segments;

impl Walker<'_, '_, '_> {
    pub fn model_equality(
        &mut self,
        path: &Path,
        function: &Function,
        arguments: &[Value],
    ) -> Option<Outcomes> {
        let is_number = function.owner.as_ref()?.pointee().primitive().starts_with(['i', 'u']);
        let operation = match &*function.path.path {
            "cmp::PartialEq::eq" => "Eq",
            "cmp::PartialEq::ne" => "Ne",
            "cmp::PartialOrd::lt" if is_number => "Lt",
            "cmp::PartialOrd::le" if is_number => "Le",
            "cmp::PartialOrd::gt" if is_number => "Gt",
            "cmp::PartialOrd::ge" if is_number => "Ge",
            _ => return None,
        };
        let ([left, right], mut path) = (arguments, path.clone()) else { return None };
        let address = left.address().map(|address| innermost(&path, address));
        let [left, right] = [left, right].map(|side| match side.address() {
            Some(address) => {
                let address = innermost(&path, address);
                self.named(&mut path, &address)
            }
            None => side.clone(),
        });
        let text = self.analysis.terms.constant(right.number());
        let is_string = |text: &&str| text.starts_with("const \"");
        let other = self.analysis.terms.constant(left.number());
        if let (Some(a), Some(b)) =
            (text.as_deref().filter(is_string), other.as_deref().filter(is_string))
        {
            return Some(vec![(path, Value::integer((a == b) == (operation == "Eq")))]);
        }
        let variant = text
            .as_deref()
            .filter(|text| !text.starts_with("const ") && !text.ends_with([')', ']', '}']));
        let variant = variant.and_then(|text| segments(text).pop());
        let operands = match (left.kind(), variant) {
            (Some(Kind::Enum(_)), Some(label)) => {
                return compare_variant(path, &address?, label, operation == "Eq");
            }
            (Some(_), _) => return None,
            (None, _) if right.kind().is_some() => return None,
            (None, None) => [left.number(), right.number()],
            (None, Some(label)) => {
                let ty = function.owner.as_ref()?.pointee();
                let Some(&number) = self.analysis.program.variant_numbers(ty).get(label) else {
                    let answer = self.compare_by_name(&mut path, operation, [&left, &right]);
                    return Some(vec![(path, Value::Plain(answer))]);
                };
                [self.number_to_match(&mut path, left.number(), ty), Number::exactly(number)]
            }
        };
        let answer = self.analysis.terms.operate(&path.facts, operation, &operands);
        Some(vec![(path, Value::Plain(answer))])
    }

    /// Compares an unknown enum with a variant whose number is not known either.
    fn compare_by_name(&mut self, path: &mut Path, operation: &str, sides: [&Value; 2]) -> Number {
        let whole = sides[0].number();
        let operands = sides.map(Value::number);
        let answer = self.analysis.terms.operate(&path.facts, operation, &operands);
        let follows_name = self.note_test(path, whole, EnumTest::ByName, EnumTest::ByName);
        let follows_match = self.note_test(path, whole, EnumTest::ByName, EnumTest::ByNumber);
        if (follows_name || follows_match) && path.facts.sharpen(answer).exact().is_none() {
            return self.analysis.terms.guess(Range::BOOL);
        }
        answer
    }
}

/// Compares an enum with a variant that has no fields.
fn compare_variant(path: Path, address: &Address, label: &str, if_equal: bool) -> Option<Outcomes> {
    let value = path.get(address);
    let is = |variant: &Value, label: &str| variant.label().is_some_and(|it| **it == *label);
    if value.fields().iter().any(|variant| is(variant, OTHER_VARIANTS)) {
        return None;
    }
    let (same, others): (Vec<Value>, Vec<Value>) =
        value.fields().iter().cloned().partition(|it| is(it, label));
    let mut outcomes = Vec::new();
    for (variants, answer) in [(same, if_equal), (others, !if_equal)] {
        if !variants.is_empty() {
            let mut path = path.clone();
            path.set(address, Value::record(value.kind()?.clone(), variants));
            outcomes.push((path, Value::integer(answer)));
        }
    }
    Some(outcomes)
}
