//! Errors and warnings as data. Each shell renders them its own way.

use crate::limits;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($severity:ident $code:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code { $($code,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$code,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$code => $name,)* }
            }

            pub fn severity(self) -> Severity {
                match self { $(Code::$code => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Error Syntax "syntax",
    Error UnknownName "unknown-name",
    Error DuplicateName "duplicate-name",
    Error TypeMismatch "type-mismatch",
    Error BadUsage "bad-usage",
    Error SharedState "shared-state",
    Error UnavailableMethod "unavailable-method",
    Error UntestedChoice "untested-choice",
    Error NoValue "no-value",
    Error Unfinished "unfinished",
    Error WrongState "wrong-state",
    Error ThisEscapes "this-escapes",
    Error PrivateField "private-field",
    Error BadJump "bad-jump",
    Error Limit "limit",
    Error Uncaught "uncaught",
    Error BadImport "bad-import",
    Error ExternMismatch "extern-mismatch",
    Error Borrowed "borrowed",
    Warning UnreachableCode "unreachable-code",
    Warning UnusedMethod "unused-method",
    Warning UnreachableState "unreachable-state",
    Warning EndlessState "endless-state",
    Warning UnusedValue "unused-value",
    Warning CallLocalRead "call-local-read",
    Warning AssignedAfterSpawn "assigned-after-spawn",
    Warning Escapes "escapes",
    Warning Untracked "untracked",
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub span: Span,
    /// Shown under `span`.
    pub label: Option<String>,
    /// Other places that explain this one.
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// An edit that carries out `help`.
    pub fix: Option<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            span,
            label: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fix: None,
        }
    }

    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.label = Some(text.into());
        self
    }

    pub fn related(mut self, span: Span, text: impl Into<String>) -> Self {
        self.related.push((span, text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.fix = Some(Fix { span, replacement: replacement.into() });
        self
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// Puts diagnostics in source order, without repeats, and caps the number of each severity.
pub fn arrange(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    diagnostics.dedup_by(|a, b| (a.span, a.code, &a.message) == (b.span, b.code, &b.message));
    for (severity, plural) in [(Severity::Error, "errors"), (Severity::Warning, "warnings")] {
        let is_counted = |diagnostic: &Diagnostic| diagnostic.code.severity() == severity;
        let mut seen = 0;
        diagnostics.retain(|diagnostic| {
            seen += usize::from(is_counted(diagnostic));
            !is_counted(diagnostic) || seen <= limits::DIAGNOSTICS
        });
        if seen > limits::DIAGNOSTICS
            && let Some(last) = diagnostics.iter_mut().rfind(|shown| is_counted(shown))
        {
            last.notes.push(format!("only the first {} {plural} are shown", limits::DIAGNOSTICS));
        }
    }
}
