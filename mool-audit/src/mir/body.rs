//! Reads the body of one function.
//!
//! Two things that rustc adds are undone here. An `async` body becomes a plain function, in which
//! each suspension jumps to where it resumes. And a *drop flag*, the `bool` by which rustc remembers
//! whether a variable has been moved, is taken to be set: the audit knows for itself what is there.

use std::collections::{HashMap, HashSet};

use super::items::{Source, code_and_comment, declaration, header, preamble};
use super::text::{between, call, list, split_once};
use super::{
    Block, BlockId, Body, Label, Local, Names, Operand, Place, Projection, Rvalue, Span, Statement,
    Subject, Terminator, Ty, Type, Variable, graph,
};

pub(super) struct Reader<'n, 'a> {
    pub names: &'n mut Names<'a>,
    pub krate: usize,
    pub promoted: &'n [(&'a str, &'a str)],
    pub locals: Vec<Variable>,
    /// The local that stands for each field of an `async` body's own state.
    pub saved: HashMap<(Label, usize), Local>,
    /// The lines of comment under the line that is being read.
    pub comments: Vec<&'a str>,
    pub structs: super::StructUses,
    with_storage: HashSet<Local>,
    /// The blocks that suspend an `async` body, each with the number of the state that it is left in.
    suspensions: Vec<(BlockId, i64)>,
}

/// The error is the line that cannot be read. A closure that a macro has written has its `home` in
/// the function that calls the macro.
pub fn read_body<'a>(
    names: &mut Names<'a>,
    krate: usize,
    source: &Source<'a>,
    home: Option<Span>,
) -> Result<Body, &'a str> {
    let text = source.text;
    let first_line = text.lines().next().unwrap_or_default();
    let mut reader = Reader {
        names,
        krate,
        promoted: &source.promoted,
        locals: Vec::new(),
        saved: HashMap::new(),
        comments: Vec::new(),
        structs: super::StructUses::default(),
        with_storage: HashSet::new(),
        suspensions: Vec::new(),
    };
    let parameters = reader.declare(text).ok_or(first_line)?;
    let captures = reader.name_variables(text);
    let mut blocks = reader.blocks(text)?;
    let mut targets = blocks.iter().flat_map(|block| block.terminator.successors());
    if blocks.is_empty() || targets.any(|target| target >= blocks.len()) {
        return Err(first_line);
    }
    reader.join_suspensions(&mut blocks).ok_or(first_line)?;
    reader.remove_drop_flags(&mut blocks, parameters);
    let blocks = graph::arrange(blocks, &reader.locals, home);
    Ok(Body { locals: reader.locals, captures, structs: reader.structs, blocks })
}

impl<'a> Reader<'_, 'a> {
    /// Gives the number of parameters.
    fn declare(&mut self, text: &'a str) -> Option<usize> {
        let parameters = header(text)?.parameters;
        let mut declared: Vec<(Local, &str, &str)> =
            parameters.iter().zip(1..).map(|(ty, local)| (local, *ty, "")).collect();
        for (code, comment) in preamble(text).map(code_and_comment) {
            if let Some((local, ty)) = declaration(code) {
                declared.push((local.strip_prefix('_')?.parse().ok()?, ty, comment));
            }
        }
        declared.sort_unstable_by_key(|it| it.0);
        for (local, ty, comment) in declared {
            if local != self.locals.len() {
                return None;
            }
            let ty = self.names.ty(self.krate, ty);
            let span = self.names.span(comment);
            self.locals.push(Variable { ty, span, name: None });
        }
        (!self.locals.is_empty()).then_some(parameters.len())
    }

    /// Gives the types of the captures, which only these lines tell.
    fn name_variables(&mut self, text: &'a str) -> Vec<Ty> {
        let mut captures = Vec::new();
        for (code, comment) in preamble(text).map(code_and_comment) {
            let Some((name, place)) =
                code.strip_prefix("debug ").and_then(|it| it.split_once(" => "))
            else {
                continue;
            };
            // What is captured by reference is named through that reference.
            let Some(place) = self.place(between(place, "(*", ")").unwrap_or(place)) else {
                continue;
            };
            match place.projections.last() {
                None => {
                    let variable = &mut self.locals[place.local];
                    variable.name = Some(name.into());
                    variable.span = variable.span.or(self.names.span(comment));
                }
                Some(&Projection::Field(field)) if field == captures.len() => {
                    captures.push(place.ty)
                }
                Some(_) => {}
            }
        }
        captures
    }

    fn blocks(&mut self, text: &'a str) -> Result<Vec<Block>, &'a str> {
        let mut blocks = Vec::new();
        let lines = text.lines().skip(1).map(str::trim).filter(|line| !line.is_empty());
        let mut lines = lines.skip_while(|line| !line.starts_with("bb")).peekable();
        while let Some(label) = lines.next() {
            let is_cleanup = label == format!("bb{} (cleanup): {{", blocks.len());
            if !is_cleanup && label != format!("bb{}: {{", blocks.len()) {
                return Err(label);
            }
            let mut block = Block::default();
            while let Some(line) = lines.next().filter(|&line| line != "}") {
                self.comments.clear();
                while let Some(comment) = lines.next_if(|line| line.starts_with("//")) {
                    self.comments.push(comment);
                }
                if is_cleanup {
                    continue;
                }
                let (code, comment) = code_and_comment(line);
                let span = self.names.span(comment).unwrap_or_default();
                if lines.peek() == Some(&"}") {
                    block.terminator = self.terminator(code, &mut block).ok_or(code)?;
                    block.span = self.own_span(&block.terminator, span);
                } else {
                    self.statement(code, span, blocks.len(), &mut block).ok_or(code)?;
                }
            }
            blocks.push(block);
        }
        Ok(blocks)
    }

    /// The span of a call in a chain starts with the whole chain. This starts at the method's name.
    fn own_span(&mut self, terminator: &Terminator, span: Span) -> Span {
        let Terminator::Call { function: Operand::Function(_), .. } = terminator else {
            return span;
        };
        let name = self.comments.iter().find_map(|comment| comment.strip_prefix("// + span: "));
        let name =
            name.and_then(|name| self.names.bare_span(name)).filter(|&name| span.contains(name));
        name.map(|name| Span { start: name.start, ..span })
            .filter(|own| own.is_wide())
            .unwrap_or(span)
    }

    fn statement(
        &mut self,
        code: &'a str,
        span: Span,
        id: BlockId,
        block: &mut Block,
    ) -> Option<()> {
        const WITHOUT_EFFECT: [&str; 9] = [
            "nop",
            "ConstEvalCounter",
            "PlaceMention(",
            "FakeRead(",
            "AscribeUserType(",
            "Retag(",
            "Coverage::",
            "BackwardIncompatibleDropHint(",
            "assume(",
        ];
        if let Some(local) = between(code, "StorageLive(", ")") {
            self.with_storage.insert(self.local(local)?);
        } else if let Some(local) = between(code, "StorageDead(", ")") {
            block.statements.push((Statement::Dead(self.local(local)?), span));
        } else if !WITHOUT_EFFECT.iter().any(|start| code.starts_with(start)) {
            let (place, value) = split_once(code, " = ")?;
            if place.starts_with("discriminant(") {
                self.suspensions.push((id, value.parse().ok()?));
            } else {
                let place = self.place(place)?;
                let value = self.rvalue(value, &place.ty)?;
                block.statements.push((Statement::Assign(place, value), span));
            }
        }
        Some(())
    }

    fn terminator(&mut self, code: &'a str, block: &mut Block) -> Option<Terminator> {
        let (action, targets) = split_once(code, " -> ").unwrap_or((code, ""));
        let labelled = list(between(targets, "[", "]").unwrap_or_default());
        let labelled: Vec<(&str, BlockId)> = labelled
            .iter()
            .filter_map(|target| target.split_once(": bb"))
            .map(|(label, target)| Some((label, target.parse().ok()?)))
            .collect::<Option<_>>()?;
        let target = |wanted: &str| labelled.iter().find(|it| it.0 == wanted).map(|it| it.1);
        Some(if action == "goto" {
            Terminator::Goto(targets.strip_prefix("bb")?.parse().ok()?)
        } else if action == "return" {
            Terminator::Return
        } else if action == "unreachable" || action.starts_with("assert(const false") {
            Terminator::Unreachable
        } else if action.starts_with("assert(") {
            Terminator::Goto(target("success")?)
        } else if let Some(place) = between(action, "drop(", ")") {
            Terminator::Drop(self.place(place)?, target("return")?)
        } else if let Some(operand) = between(action, "switchInt(", ")") {
            let Some(otherwise) = target("otherwise") else {
                return Some(Terminator::Goto(targets.strip_prefix("bb")?.parse().ok()?));
            };
            let operand = self.operand(operand)?;
            let ty = operand.place().map_or_else(Type::unknown, |place| place.ty.clone());
            let cases = labelled.iter().filter(|case| case.0 != "otherwise");
            let cases =
                cases.map(|&(bits, target)| Some((signed(bits.parse().ok()?, &ty), target)));
            let cases = cases.collect::<Option<_>>()?;
            Terminator::Switch { subject: subject(operand, block), cases, otherwise }
        } else {
            let (result, called) = split_once(action, " = ")?;
            let result = self.place(result)?;
            let (function, arguments) = call(called)?;
            let arguments = self.operands(arguments)?;
            let function = if ["move ", "copy ", "const "].iter().any(|it| function.starts_with(it))
            {
                self.operand(function)?
            } else {
                let types = arguments.iter().map(|argument| match argument.place() {
                    Some(place) => place.ty.clone(),
                    None => Type::unknown(),
                });
                self.function(function, types.collect(), result.ty.clone())?
            };
            Terminator::Call { result, function, arguments, next: target("return") }
        })
    }

    /// The first block of an `async` body chooses by its state: 0 is the start, 1 is the end, and
    /// those from 3 on are suspensions.
    fn join_suspensions(&self, blocks: &mut [Block]) -> Option<()> {
        let is_async = self.locals.get(1).is_some_and(|it| {
            it.ty.std_name() == "Pin" && it.ty.pointee().name().is_some_and(|it| it.is_closure())
        });
        if !is_async {
            return self.suspensions.is_empty().then_some(());
        }
        let Terminator::Switch { cases, .. } = &blocks[0].terminator else {
            return self.suspensions.is_empty().then_some(());
        };
        let resumptions: HashMap<i64, BlockId> = cases.iter().copied().collect();
        for &(block, state) in self.suspensions.iter().filter(|it| it.1 >= 3).chain(&[(0, 0)]) {
            blocks[block].terminator = Terminator::Goto(*resumptions.get(&state)?);
        }
        Some(())
    }

    fn remove_drop_flags(&self, blocks: &mut [Block], parameters: usize) {
        let may_be_flag = |(local, variable): (Local, &Variable)| {
            let is_hidden = variable.name.is_none() && !self.with_storage.contains(&local);
            local > parameters && is_hidden && variable.ty.primitive() == "bool"
        };
        let mut is_flag: Vec<bool> = self.locals.iter().enumerate().map(may_be_flag).collect();
        for block in blocks.iter() {
            for (statement, _) in &block.statements {
                if let Statement::Assign(place, value) = statement {
                    is_flag[place.local] &= matches!(value, Rvalue::Use(Operand::Integer(_)));
                }
            }
            match &block.terminator {
                Terminator::Call { result: Place { local, .. }, .. }
                | Terminator::Switch {
                    subject: Subject::Number(Operand::Move(Place { local, .. })),
                    ..
                } if self.locals[*local].span.is_some() => is_flag[*local] = false,
                Terminator::Call { result, .. } => is_flag[result.local] = false,
                _ => {}
            }
        }
        for block in blocks {
            block
                .statements
                .retain(|it| !matches!(&it.0, Statement::Assign(to, _) if is_flag[to.local]));
            if let Terminator::Switch { subject: Subject::Number(flag), otherwise, .. } =
                &block.terminator
                && flag.place().is_some_and(|place| is_flag[place.local])
            {
                block.terminator = Terminator::Goto(*otherwise);
            }
        }
    }
}

/// Joins a switch to the reading of a discriminant just before it.
fn subject(operand: Operand, block: &mut Block) -> Subject {
    if let Some((Statement::Assign(to, Rvalue::Discriminant(of)), _)) = block.statements.last()
        && operand.place() == Some(to)
    {
        let subject = Subject::VariantOf(of.clone());
        block.statements.pop();
        return subject;
    }
    Subject::Number(operand)
}

/// A switch prints the bits of a negative case as an unsigned number.
fn signed(bits: u128, ty: &Type) -> i64 {
    let value = match ty.primitive() {
        "i8" => i128::from(bits as i8),
        "i16" => i128::from(bits as i16),
        "i32" => i128::from(bits as i32),
        "i64" | "isize" => i128::from(bits as i64),
        "i128" => bits as i128,
        _ => i128::try_from(bits).unwrap_or(i128::MAX),
    };
    value.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}
