//! Puts losses into words: one finding for each place.

use std::collections::BTreeMap;

use crate::flow::{Cause, Loss, Reason, Report};
use crate::mir::Span;
use crate::program::{Program, StateFacts};
use crate::{Finding, Kind, Place};

pub fn findings(program: &Program, report: Report) -> Vec<Finding> {
    let writer = Writer { program };
    let (sure, doubtful): (Vec<&Loss>, Vec<&Loss>) =
        report.losses.iter().partition(|loss| report.is_sure(loss));
    let mut errors: BTreeMap<Span, Vec<&Loss>> = BTreeMap::new();
    for loss in sure {
        errors.entry(loss.span).or_default().push(loss);
    }
    let mut warnings: BTreeMap<Span, &Loss> = BTreeMap::new();
    for loss in doubtful.into_iter().filter(|loss| !errors.contains_key(&loss.span)) {
        let span = loss.object.doubt.and_then(|doubt| doubt.span);
        warnings.entry(span.unwrap_or(loss.span)).or_insert(loss);
    }
    let mut all: Vec<Finding> = errors.values().map(|losses| writer.error(losses)).collect();
    let warnings = warnings.into_iter().filter(|(span, _)| !errors.contains_key(span));
    all.extend(warnings.map(|(span, loss)| writer.warning(span, loss)));
    for &(line, span) in &program.unreadable {
        all.push(writer.unreadable("a function", span, line));
    }
    for (id, line) in report.skipped {
        let item = &program.items[id];
        let name = format!("`{}`", item.name.path);
        all.push(match line {
            Some(line) => writer.unreadable(&name, item.span, &line),
            None => Finding {
                help: Some("split it into smaller functions".to_owned()),
                ..writer.untracked(item.span, format!("{name} is too large to follow"))
            },
        });
    }
    all.sort_by(|a, b| (&a.place, a.kind, &a.message).cmp(&(&b.place, b.kind, &b.message)));
    // An object that goes out of sight is told of once, however many calls on its line take it.
    all.dedup_by(|a, b| {
        let is_on_one_line = (&a.place.file, a.place.start.0) == (&b.place.file, b.place.start.0);
        (a.kind, &a.message) == (b.kind, &b.message)
            && (a.place == b.place || a.kind == Kind::Untracked && is_on_one_line)
    });
    all
}

struct Writer<'p, 'a> {
    program: &'p Program<'a>,
}

impl Writer<'_, '_> {
    fn place(&self, span: Span) -> Place {
        let file = self.program.names.file(span).to_owned();
        let Span { start, end, .. } = span;
        Place { file, start: start.max((1, 1)), end: end.max(start).max((1, 1)) }
    }

    fn state(&self, loss: &Loss) -> &StateFacts {
        &self.program.states[loss.object.state]
    }

    fn subject(&self, loss: &Loss) -> String {
        let class = &self.state(loss).class;
        match &loss.variable {
            Some(variable) => format!("the `{class}` in `{variable}`"),
            None => format!("this `{class}`"),
        }
    }

    fn error(&self, losses: &[&Loss]) -> Finding {
        const MOST_SHOWN: usize = 5;
        let first = losses[0];
        let state = self.state(losses[0]);
        let mut related = Vec::new();
        let mut notes = Vec::new();
        for (number, loss) in losses.iter().enumerate() {
            let StateFacts { class, name, offers, .. } = self.state(loss);
            let origin = match number {
                0 => format!("it is in state `{name}` from here"),
                _ => format!("a `{class}[{name}]` from here can be lost too"),
            };
            let place = self.place(loss.object.origin);
            let is_shown = losses[..number.min(MOST_SHOWN * MOST_SHOWN)].iter().any(|it| {
                (it.object.origin, it.object.state) == (loss.object.origin, loss.object.state)
            });
            if loss.object.origin != loss.span && !is_shown && related.len() < MOST_SHOWN {
                related.push((place, origin));
            }
            let note = offers.as_ref().map(|offers| format!("`{class}[{name}]` offers {offers}"));
            if let Some(note) = note.filter(|it| notes.len() < MOST_SHOWN && !notes.contains(it)) {
                notes.push(note);
            }
        }
        let finish = match &state.finish {
            Some(calls) => format!("finish it by calling {calls}"),
            None => "hand it on".to_owned(),
        };
        Finding {
            kind: Kind::Unfinished,
            place: self.place(first.span),
            is_at_last_macro: first.cause == Cause::Macro,
            message: format!("{} is lost in state `{}`", self.subject(first), state.name),
            label: Some(label(&first.cause)),
            related,
            notes,
            help: Some(format!("{finish}, or give it up with `mool::abandon`")),
        }
    }

    fn warning(&self, span: Span, loss: &Loss) -> Finding {
        let subject = self.subject(loss);
        let state = &self.state(loss).name;
        let message = format!("cannot tell whether {subject} is lost in state `{state}`");
        let mut finding = self.untracked(span, message);
        let reason = loss.object.doubt.map(|doubt| reason(doubt.reason).to_owned());
        if span == loss.span {
            finding.label = Some(label(&loss.cause));
            finding.notes.extend(reason.filter(|_| !matches!(loss.cause, Cause::OutOfSight(_))));
        } else {
            finding.label = reason;
            let end = format!("if it is still there, {}", label(&loss.cause));
            finding.related.push((self.place(loss.span), end));
        }
        if ![span, loss.span].contains(&loss.object.origin) {
            let origin = format!("it is in state `{state}` from here");
            finding.related.push((self.place(loss.object.origin), origin));
        }
        finding
    }

    fn unreadable(&self, function: &str, span: Span, line: &str) -> Finding {
        let line: String = line.chars().take(200).collect();
        Finding {
            notes: vec![format!("this line of the compiler's MIR is not understood: {line}")],
            ..self.untracked(span, format!("{function} cannot be read, and was not audited"))
        }
    }

    fn untracked(&self, span: Span, message: String) -> Finding {
        Finding {
            kind: Kind::Untracked,
            place: self.place(span),
            is_at_last_macro: false,
            message,
            label: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }
}

fn label(cause: &Cause) -> String {
    match cause {
        Cause::QuestionMark => "it is dropped when this `?` returns".to_owned(),
        Cause::Jump | Cause::Macro => "it is dropped when this leaves its scope".to_owned(),
        Cause::Assignment => "this assignment drops it".to_owned(),
        Cause::EndOfScope => "it is dropped here".to_owned(),
        Cause::Call(name) => format!("`{name}` can drop it"),
        Cause::OutOfSight(Some(name)) => format!("the audit cannot follow it into `{name}`"),
        Cause::OutOfSight(None) => "the audit cannot follow it from here".to_owned(),
    }
}

fn reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Parameter(_) | Reason::Assumed => "only its type says that it may be there",
        Reason::Lent => "this may take it out, or leave it",
        Reason::Removed | Reason::Counted => "the audit cannot tell whether any is left after this",
        Reason::Replaced => "this puts out an older one, if the key was there already",
        Reason::Condition | Reason::Missed => {
            "the audit cannot tell whether this test goes with its being there"
        }
        Reason::Merged => "too many different paths meet here to tell on which it is there",
    }
}
