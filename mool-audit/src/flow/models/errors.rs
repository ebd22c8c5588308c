//! The helpers of `anyhow` and its like, which stand between a test and the `?` that depends on it.

use super::options::{OPTION, RESULT, is_good, rebuilt};
use crate::flow::calls::innermost;
use crate::flow::path::Path;
use crate::flow::value::Value;
use crate::flow::walk::{Outcomes, Walker};
use crate::mir::Function;

/// These methods of an `Option` or a `Result` give a `Result` with the same success.
const WRAPPERS: &[&str] = &["context", "ok_or_eyre", "with_context", "wrap_err", "wrap_err_with"];

impl Walker<'_, '_, '_> {
    pub(super) fn model_error_helper(
        &mut self,
        path: &Path,
        function: &Function,
        arguments: &[Value],
    ) -> Option<Outcomes> {
        let first = arguments.first()?;
        let mut path = path.clone();
        // `ensure!` tests its condition through this.
        if function.path.path.ends_with("__private::not") {
            let condition = match first.address() {
                Some(address) => path.get(&innermost(&path, address)),
                None => first.clone(),
            };
            let answers = self.test(path, &condition);
            return Some(self.map(answers, |_, _, answer| Value::integer(!answer)));
        }
        if !WRAPPERS.contains(&&*function.name) || function.result.std_name() != "Result" {
            return None;
        }
        let given = function.parameters.first()?;
        let labels = match given.std_name() {
            "Option" => OPTION,
            "Result" => RESULT,
            _ => return None,
        };
        self.lose_sight(&mut path, &Value::tuple(arguments[1..].to_vec()), Some(&function.name));
        let given = self.filled(first, given);
        let sides = self.split(path, &given, labels);
        Some(self.map(sides, |walker, path, (label, payload)| {
            if is_good(label) {
                return rebuilt("Ok", payload);
            }
            walker.lose_sight(path, &payload, Some(&function.name));
            rebuilt("Err", Value::UNKNOWN)
        }))
    }
}
