//! Puts back together what lowering took apart, where that changes nothing: temporaries go into
//! the expressions that use them, and branches become `&&` and `||`.

use super::{
    Answer, Arm, Block, Function, Join, JoinId, Jump, Role, Step, Success, Value, ValueKind, Var,
    VarInfo,
};
use crate::ordered::OrderedMap;
use crate::program::{Base, Literal};

pub fn simplify(function: &mut Function) {
    let mut uses = vec![0; function.vars.len()];
    for step in &function.body {
        step.walk(&mut |step| {
            step.walk_values(&mut |value| value.var().into_iter().for_each(|var| uses[var.0] += 1))
        });
    }
    let mut simplifier = Simplifier {
        vars: &function.vars,
        uses,
        jumps: function.jumps(),
        truths: Vec::new(),
        is_constructor: matches!(function.role, Role::Constructor(_)),
        is_building: false,
    };
    simplifier.block(&mut function.body);
    simplifier.pass_directly(&mut function.body);
}

struct Simplifier<'f> {
    vars: &'f [VarInfo],
    uses: Vec<usize>,
    jumps: OrderedMap<JoinId, usize>,
    /// The labels around this point whose one parameter is a temporary.
    truths: Vec<JoinId>,
    is_constructor: bool,
    /// The step is a constructor's exit.
    is_building: bool,
}

impl Simplifier<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut out = Vec::with_capacity(block.len());
        for mut step in std::mem::take(block) {
            let around = self.truths.len();
            if let Step::Block(Join { id: label, params, .. }, _) = &step {
                self.truths.extend(
                    matches!(params[..], [param] if self.vars[param.0].is_temporary)
                        .then_some(*label),
                );
            }
            step.blocks_mut().into_iter().for_each(|inner| self.block(inner));
            self.truths.truncate(around);
            self.push(&mut out, step);
        }
        *block = self.with_arm_inlined(out);
    }

    fn push(&mut self, out: &mut Block, step: Step) {
        let mut step = match step {
            Step::Block(join, body) if self.jumps(join.id) == 0 => return out.extend(body),
            Step::Block(join, mut body) if self.jumps(join.id) == 1 && jumps_to(&body, join.id) => {
                let args = body.pop().map(into_args).unwrap_or_default();
                out.extend(body);
                return join
                    .params
                    .into_iter()
                    .zip(args)
                    .for_each(|(param, arg)| self.push(out, Step::Let(param, arg)));
            }
            Step::Block(join, body) if !join.is_arm => {
                let body = self.around_only_failure(body, join.id);
                Step::Block(join, body)
            }
            Step::Jump(jump) => return self.thread(out, jump),
            Step::IfSet(test) if test.var.is_none() => {
                let is_null = Value::plain(ValueKind::IsNull(Box::new(test.subject)), Base::Bool);
                if test.unset_first {
                    self.branch(is_null, test.unset, test.set)
                } else {
                    self.branch(is_null.negated(), test.set, test.unset)
                }
            }
            Step::If(condition, yes, no) => self.branch(condition, yes, no),
            step => step,
        };
        self.is_building = self.is_constructor && matches!(step, Step::Exit(_));
        match &mut step {
            Step::Let(var, value) if self.bind_directly(out, *var, value) => return,
            Step::Drop(_) | Step::Keep(_) | Step::Separate { .. } => {}
            step => step.values_mut().into_iter().rev().for_each(|value| self.inline(out, value)),
        }
        out.push(step);
    }

    /// Moves a value into the jump that is its only use. Text stays, since it may grow in place.
    fn pass_directly(&self, block: &mut Block) {
        block.iter_mut().flat_map(Step::blocks_mut).for_each(|inner| self.pass_directly(inner));
        if let [.., Step::Let(var, value), Step::Jump(jump)] = &mut block[..]
            && let [arg] = &mut jump.args[..]
            && arg.var() == Some(*var)
            && !matches!(value.kind, ValueKind::Concat(_))
        {
            std::mem::swap(arg, value);
            block.swap_remove(block.len() - 2);
        }
    }

    /// If one failing call is all that leaves a block early, what follows it becomes its other arm.
    fn around_only_failure(&self, mut body: Block, end: JoinId) -> Block {
        let last_jumps = |block: &Block| block.last().map_or(0, |last| last.last_jumps(end));
        let early = self.jumps(end) - last_jumps(&body);
        let is_that_call = |step: &Step| match step {
            Step::Call(call) => {
                matches!(call.success, Success::Next(_))
                    && call.failure.as_ref().is_some_and(|arm| last_jumps(&arm.body) == early)
            }
            _ => false,
        };
        let Some(position) = body.iter().position(|step| early > 0 && is_that_call(step)) else {
            return body;
        };
        let rest = body.split_off(position + 1);
        if let Some(Step::Call(call)) = body.last_mut()
            && let Success::Next(pattern) = &mut call.success
        {
            call.success = Success::Sides(vec![Arm {
                sides: Vec::new(),
                pattern: std::mem::take(pattern),
                body: rest,
            }]);
        }
        body
    }

    fn jumps(&self, label: JoinId) -> usize {
        self.jumps.get(&label).copied().unwrap_or(0)
    }

    fn is_used_once(&self, var: Var) -> bool {
        self.vars[var.0].is_temporary && self.uses[var.0] == 1
    }

    /// A constructor's exit can take a field's value as it is written, unless that reads a field,
    /// which may have moved by then.
    fn can_inline(&self, var: Var, value: &Value) -> bool {
        let is_field = |var: Var| self.vars[var.0].field.is_some();
        let mut is_free = self.is_building && is_field(var) && self.uses[var.0] == 1;
        if is_free {
            value.walk(&mut |part| is_free &= !part.var().is_some_and(is_field));
        }
        is_free || self.is_used_once(var)
    }

    /// Lowering has put in a temporary each earlier operand whose turn matters, so the last steps
    /// can move to wherever their values are used, if they keep their order.
    fn inline(&self, out: &mut Block, value: &mut Value) {
        match &mut value.kind {
            &mut ValueKind::Var { var, .. } => {
                if let Some(Step::Let(_, inlined)) = out.pop_if(|last| matches!(last, Step::Let(last, value) if *last == var && self.can_inline(var, value))) {
                    *value = inlined;
                }
            }
            ValueKind::And(pair) | ValueKind::Or(pair) => self.inline(out, &mut pair[0]),
            _ => {
                value.operands_mut().into_iter().rev().for_each(|operand| self.inline(out, operand))
            }
        }
    }

    /// Lets the step before define `var`, if `value` is only its result.
    fn bind_directly(&self, out: &mut Block, var: Var, value: &Value) -> bool {
        let result = match out.last_mut() {
            Some(Step::Call(call)) => match &mut call.success {
                Success::Next(pattern) => pattern.value.as_mut(),
                _ => None,
            },
            Some(Step::Separate { taken, .. }) => taken.as_mut(),
            _ => None,
        };
        let result =
            result.filter(|result| value.var() == Some(**result) && self.is_used_once(**result));
        result.map(|result| *result = var).is_some()
    }

    /// Sends the jumps of a block that is followed only by `jump` straight on.
    fn thread(&mut self, out: &mut Block, jump: Jump) {
        let can_thread = |last: &mut Step| match last {
            Step::Block(join, body) => {
                body.last().is_some_and(|last| last.last_jumps(join.id) == self.jumps(join.id))
                    && join.params.iter().all(|param| !self.vars[param.0].is_temporary)
            }
            _ => false,
        };
        let Some(Step::Block(join, mut body)) = out.pop_if(can_thread) else {
            return out.push(Step::Jump(jump));
        };
        let positions: OrderedMap<Var, usize> = join.params.iter().copied().zip(0..).collect();
        *self.jumps.entry(jump.to).or_default() += self.jumps(join.id) - 1;
        self.replace_last_jumps(&mut body, join.id, &mut |passed| {
            let arg = |arg: &Value| {
                arg.var()
                    .and_then(|var| positions.get(&var))
                    .map_or(arg, |&position| &passed[position])
                    .clone()
            };
            Step::Jump(Jump { args: jump.args.iter().map(arg).collect(), ..jump })
        });
        out.extend(body);
    }

    fn replace_last_jumps(
        &mut self,
        block: &mut Block,
        label: JoinId,
        replacement: &mut impl FnMut(Vec<Value>) -> Step,
    ) {
        let Some(mut last) = block.pop() else { return };
        last.last_blocks_mut()
            .into_iter()
            .for_each(|inner| self.replace_last_jumps(inner, label, replacement));
        block.push(match last {
            Step::Jump(jump) if jump.to == label => replacement(jump.args),
            Step::If(condition, yes, no) => self.branch(condition, yes, no),
            last => last,
        });
    }

    fn with_arm_inlined(&mut self, mut block: Block) -> Block {
        let is_arm = matches!(block.first(), Some(Step::Block(join, _)) if join.is_arm && self.jumps(join.id) == 1);
        if !is_arm {
            return block;
        }
        let mut arm = block.split_off(1);
        let Some(Step::Block(join, mut body)) = block.pop() else { return arm };
        self.put_in_place_of_jump(&mut body, &join, &mut arm);
        body
    }

    /// Empties `arm` when it finds the jump.
    fn put_in_place_of_jump(&mut self, block: &mut Block, join: &Join, arm: &mut Block) {
        if jumps_to(block, join.id) {
            let args = block.pop().map(into_args).unwrap_or_default();
            block.extend(join.params.iter().zip(args).map(|(&param, arg)| Step::Let(param, arg)));
            return block.append(arm);
        }
        for inner in block.iter_mut().flat_map(Step::blocks_mut) {
            if !arm.is_empty() {
                self.put_in_place_of_jump(inner, join, arm);
            }
        }
        if let Some(Step::If(condition, yes, no)) =
            block.pop_if(|last| arm.is_empty() && matches!(last, Step::If(..)))
        {
            block.push(self.branch(condition, yes, no));
        }
    }

    fn branch(&mut self, condition: Value, mut yes: Block, mut no: Block) -> Step {
        if let Some((inner, other)) = self.without_repeat(&mut yes, &no) {
            return Step::If(and(condition, inner), other, no);
        }
        if let Some((inner, other)) = self.without_repeat(&mut no, &yes) {
            return Step::If(or(condition, inner.negated()), yes, other);
        }
        let answers = match (&mut yes[..], &mut no[..]) {
            ([Step::Exit(yes)], [Step::Exit(no)]) if yes.fields == no.fields => {
                match (&mut yes.answer, &mut no.answer) {
                    (Answer::Whole(yes), Answer::Whole(no)) => Some((yes, no)),
                    _ => None,
                }
            }
            ([Step::Jump(yes)], [Step::Jump(no)])
                if yes.to == no.to && self.truths.contains(&yes.to) =>
            {
                yes.args.first_mut().zip(no.args.first_mut())
            }
            _ => None,
        };
        let is_bool = |value: &Value| {
            value.shape.as_ref().is_some_and(|shape| shape.base == Base::Bool && !shape.optional)
        };
        let Some((if_yes, if_no)) =
            answers.filter(|(yes, no)| is_bool(yes) && is_bool(no) && truth(yes) != truth(no))
        else {
            return Step::If(condition, yes, no);
        };
        let take = |value: &mut Value| std::mem::replace(value, Value::null());
        *if_yes = match (truth(if_yes), truth(if_no)) {
            (Some(true), Some(_)) => condition,
            (Some(false), Some(_)) => condition.negated(),
            (Some(true), None) => or(condition, take(if_no)),
            (Some(false), None) => and(condition.negated(), take(if_no)),
            (None, Some(true)) => or(condition.negated(), take(if_yes)),
            (None, _) => and(condition, take(if_yes)),
        };
        self.forget(&no);
        yes.swap_remove(0)
    }

    /// If `inner` only branches to the same as `repeat` or to something else: when it does the
    /// latter, and what that is.
    fn without_repeat(&mut self, inner: &mut Block, repeat: &Block) -> Option<(Value, Block)> {
        let is_same = |block: &Block| match (&block[..], &repeat[..]) {
            ([Step::Jump(a)], [Step::Jump(b)]) => a.to == b.to && a.args == b.args,
            ([Step::Exit(a)], [Step::Exit(b)]) => a == b,
            _ => false,
        };
        let is_alone = inner.len() == 1;
        let Step::If(condition, yes, no) = inner.pop_if(|only| {
            is_alone && matches!(only, Step::If(_, yes, no) if is_same(yes) || is_same(no))
        })?
        else {
            return None;
        };
        self.forget(repeat);
        Some(if is_same(&no) { (condition, yes) } else { (condition.negated(), no) })
    }

    fn forget(&mut self, removed: &Block) {
        if let [Step::Jump(jump)] = &removed[..] {
            self.jumps.insert(jump.to, self.jumps(jump.to) - 1);
        }
    }
}

fn jumps_to(block: &Block, label: JoinId) -> bool {
    matches!(block.last(), Some(Step::Jump(jump)) if jump.to == label)
}

fn into_args(jump: Step) -> Vec<Value> {
    if let Step::Jump(jump) = jump { jump.args } else { Vec::new() }
}

fn truth(value: &Value) -> Option<bool> {
    if let ValueKind::Literal(Literal::Bool(holds)) = value.kind { Some(holds) } else { None }
}

fn and(left: Value, right: Value) -> Value {
    Value::plain(ValueKind::And(Box::new([left, right])), Base::Bool)
}

fn or(left: Value, right: Value) -> Value {
    Value::plain(ValueKind::Or(Box::new([left, right])), Base::Bool)
}
