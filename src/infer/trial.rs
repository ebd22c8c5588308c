//! Puts a clause into the class, and asks the checker about the whole program.

use std::collections::BTreeSet;
use std::sync::Arc;

use mool_front::diagnostic::{self, Code, Diagnostic};
use mool_front::flow;
use mool_front::program::{ClassId, Lending, MethodId, Program, Symbol};
use mool_front::resolve::resolve;
use mool_front::source::{FileId, Sources, Span};
use mool_front::syntax::ast::{Class, File, Item, Member, Name};
use mool_front::syntax::parse_text;

use super::automaton::Automaton;
use super::borrowing::{self, Wishes};
use super::{clause, mentions};

/// Where the clauses on trial seem to be written.
const NOWHERE: FileId = FileId(u32::MAX);
/// How many bytes of program may be checked in search of a clause that suits it better.
const BUDGET: usize = 8 << 20;

pub struct Trials<'a> {
    files: &'a mut [File],
    sources: &'a Sources,
    name: &'a Name,
    /// The state names that the program's types use.
    mentioned: Vec<Arc<str>>,
    /// The offers that borrow in those types, and in the usage that the class came with.
    pub written_wishes: Wishes,
    program_bytes: usize,
    spent: usize,
}

pub struct Trial {
    pub clause: String,
    pub program: Program,
    pub class_errors: Vec<Diagnostic>,
    pub other_errors: usize,
    /// The methods of the class whose choice some caller does not test.
    pub untested: BTreeSet<MethodId>,
    /// The methods of the class that do not borrow as a call needs, with the name in that call.
    pub refused_loans: Vec<(MethodId, Span)>,
    /// Where the methods that nothing calls are named.
    pub unused: Vec<Span>,
}

impl Trial {
    fn faults(&self) -> (usize, usize) {
        (self.class_errors.len(), self.other_errors)
    }
}

impl<'a> Trials<'a> {
    pub fn new(files: &'a mut [File], sources: &'a Sources, name: &'a Name) -> Self {
        let size =
            |item: &Item| if let Item::Class(class) = item { class.span.range().len() } else { 0 };
        let program_bytes = files.iter().flat_map(|file| &file.items).map(size).sum();
        let mentions::Mentions { state_names, mut wishes } = mentions::find(files, &name.text);
        let mentioned = state_names.into_iter().collect();
        let mut trials = Self {
            mentioned,
            written_wishes: Wishes::new(),
            files,
            sources,
            name,
            program_bytes,
            spent: 0,
        };
        if let Some(usage) = trials.class().and_then(|class| class.usage.as_ref()) {
            usage.offers().into_iter().for_each(|offer| borrowing::wish_for(&mut wishes, offer));
        }
        Self { written_wishes: wishes, ..trials }
    }

    /// The written wishes, and the methods that are called on borrowed places. One that borrows
    /// makes its own fields such places, so this goes on until it finds no more.
    pub fn wishes(&mut self) -> Wishes {
        let mut wishes = self.written_wishes.clone();
        loop {
            let before = wishes.len();
            // An error hides the later ones about its place, and either kind can cause one.
            for lending in [Lending::Shared, Lending::Mutable] {
                let alike = wishes.keys().map(|name| (name.clone(), lending)).collect();
                let clause = self.offering_everything(true, &alike);
                let Trial { program, refused_loans, .. } = self.check(clause);
                for (method, _) in refused_loans {
                    wishes.entry(program[method].name.text.clone()).or_insert(Lending::Shared);
                }
            }
            if wishes.len() == before || self.are_spent() {
                return wishes;
            }
        }
    }

    /// The program with one state for the class, which offers everything and may stop; or its
    /// errors of names and types.
    pub fn assume(
        &mut self,
        linear: bool,
        wishes: &Wishes,
    ) -> Result<(Program, ClassId), Vec<Diagnostic>> {
        let clause = self.offering_everything(linear, wishes);
        let (program, mut errors) = self.resolve_with(&clause);
        errors.retain(Diagnostic::is_error);
        let class = program.class_ids().find(|&class| program[class].name.span == self.name.span);
        class.filter(|_| errors.is_empty()).map(|class| (program, class)).ok_or(errors)
    }

    fn offering_everything(&mut self, linear: bool, wishes: &Wishes) -> String {
        let state = self.mentioned.first().cloned().unwrap_or_else(|| "Start".into());
        let name = self.name;
        let members = self.class().into_iter().flat_map(|class| &class.members);
        let methods = members.filter_map(|member| match member {
            Member::Method(method) if method.name.text != name.text => Some(&*method.name.text),
            _ => None,
        });
        let branches =
            methods.collect::<BTreeSet<_>>().into_iter().map(|it| match wishes.get(it) {
                Some(&lending) => clause::borrowing_offer(it, lending),
                None => format!("{it}; {state}"),
            });
        let branches: Vec<String> = branches.chain(linear.then(|| "end".to_owned())).collect();
        let definition =
            format!("{}{{{}}}", if linear { "lin" } else { "un" }, branches.join(" + "));
        let aliases: String =
            self.mentioned.iter().skip(1).map(|name| format!(" {name} = {state}")).collect();
        format!("usage {state} where {state} = {definition}{aliases};")
    }

    /// What several states all borrow is written with `*`. That adds it to the states that types
    /// spell out too, which may need it or may forbid it, so after an error the other way is tried.
    pub fn judge(&mut self, program: &Program, automaton: &Automaton) -> Trial {
        let (common, states) = automaton.borrowing_everywhere();
        let (first, second) =
            if states > 1 { (&common[..], &[][..]) } else { (&[][..], &common[..]) };
        let first = self.best_naming(program, automaton, first);
        if first.faults() == (0, 0) || common.is_empty() {
            return first;
        }
        std::cmp::min_by_key(first, self.best_naming(program, automaton, second), Trial::faults)
    }

    /// Gives each mentioned name in turn the state with which there are fewest errors.
    fn best_naming(
        &mut self,
        program: &Program,
        automaton: &Automaton,
        starred: &[(MethodId, Lending)],
    ) -> Trial {
        let mut given: Vec<_> = self.mentioned.iter().map(|name| (name.clone(), 0)).collect();
        let mut best = self.check(clause::write(program, automaton, &given, starred));
        loop {
            let before = best.faults();
            for (name, state) in (0..given.len())
                .flat_map(|name| (0..automaton.states.len()).map(move |state| (name, state)))
            {
                if best.faults() == (0, 0) || self.are_spent() {
                    return best;
                }
                let mut changed = given.clone();
                changed[name].1 = state;
                if changed != given {
                    let trial = self.check(clause::write(program, automaton, &changed, starred));
                    if trial.faults() < best.faults() {
                        (best, given) = (trial, changed);
                    }
                }
            }
            if best.faults() == before {
                return best;
            }
        }
    }

    pub fn renew_budget(&mut self) {
        self.spent = 0;
    }

    pub fn are_spent(&self) -> bool {
        self.spent > BUDGET
    }

    /// A diagnostic cannot point into a clause that is in no file.
    pub fn without_clause(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.related.retain(|(span, _)| span.file != NOWHERE);
        diagnostic.fix.take_if(|fix| fix.span.file == NOWHERE);
        if diagnostic.span.file == NOWHERE {
            diagnostic.span = self.name.span;
        }
        diagnostic
    }

    fn check(&mut self, clause: String) -> Trial {
        self.spent += self.program_bytes + clause.len();
        let (program, mut found) = self.resolve_with(&clause);
        flow::check(&program, &mut found);
        diagnostic::arrange(&mut found);
        let class = self.class().map_or(Span::default(), |class| class.span);
        let is_inside = |inner: Span, outer: Span| {
            inner.file == outer.file && outer.start <= inner.start && inner.end <= outer.end
        };
        let spans = |code| found.iter().filter(move |it| it.code == code).map(|it| it.span);
        let calls = program.references.iter().filter_map(|&(name, symbol)| match symbol {
            Symbol::Method(method) if is_inside(program[method].span, class) => {
                Some((method, name))
            }
            _ => None,
        });
        let is_untested =
            |name: Span| spans(Code::UntestedChoice).any(|call| is_inside(name, call));
        let untested =
            calls.clone().filter(|&(_, name)| is_untested(name)).map(|(it, _)| it).collect();
        let refused_loans =
            calls.filter(|&(_, name)| spans(Code::Borrowed).any(|it| it == name)).collect();
        let unused = spans(Code::UnusedMethod).collect();
        let (class_errors, others): (Vec<_>, Vec<_>) =
            (found.into_iter().filter(Diagnostic::is_error))
                .partition(|error| error.span.file == NOWHERE || is_inside(error.span, class));
        Trial {
            clause,
            program,
            class_errors,
            other_errors: others.len(),
            untested,
            refused_loans,
            unused,
        }
    }

    fn resolve_with(&mut self, clause: &str) -> (Program, Vec<Diagnostic>) {
        let mut errors = Vec::new();
        let mut parsed = parse_text(NOWHERE, &format!("class C {{ {clause} }}"), &mut errors);
        if let (Some(class), Some(Item::Class(parsed))) = (self.class(), parsed.items.pop()) {
            class.usage = parsed.usage;
        }
        (resolve(self.files, self.sources, &mut errors), errors)
    }

    fn class(&mut self) -> Option<&mut Class> {
        self.files.iter_mut().flat_map(|file| &mut file.items).find_map(|item| match item {
            Item::Class(class) if class.name.span == self.name.span => Some(class),
            _ => None,
        })
    }
}
