//! The examples of the README and of `docs/`. The words after a fence say what to expect:
//!
//! - `mool`: it checks with no diagnostic, and compiles.
//! - `mool,error=CODE` or `mool,warning=CODE`: it gets that code, and no other of that severity.
//! - `mool,fragment`: nothing.
//! - `mool,statements` or `mool,members`: it stands in `main`, or in a class.
//! - `prelude`, beside `file=NAME`: the page's later examples import it.
//! - `text,output`: the exact output of the example before it, or its rendered diagnostics.
//! - `file=NAME`, in any fence: the file lies beside the page's later examples.
//!
//! Comments may say the same: `// error: CODE` on each line that gets an error, and `// prints: TEXT`
//! for each line of output.

use std::fs;

use mool_front::check::Checked;
use mool_front::diagnostic::{Code, has_errors};

use crate::cases::for_batch;
use crate::check::records;
use crate::common::batch::Batch;
use crate::common::sandbox::Sandbox;
use crate::common::{assert_none, check_file, files_in, rendered, repository};

#[derive(Clone)]
struct Fence {
    /// `page:line`
    place: String,
    words: Vec<String>,
    text: String,
}

struct Example {
    fence: Fence,
    output: Option<String>,
    checked: Checked,
    sandbox: Sandbox,
    file: String,
}

impl Fence {
    fn has(&self, word: &str) -> bool {
        self.words.iter().any(|other| other == word)
    }

    fn value(&self, key: &str) -> Option<&str> {
        self.words.iter().find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }

    fn code(&self) -> Option<&str> {
        self.value("error").or(self.value("warning"))
    }

    /// The line and the rest of each comment that begins with `mark`.
    fn comments(&self, mark: &str) -> Vec<(u32, &str)> {
        let opening = format!("// {mark}: ");
        let lines = (1..).zip(self.text.lines());
        lines.filter_map(|(number, line)| Some((number, line.split_once(&opening)?.1))).collect()
    }

    fn printed(&self) -> Option<String> {
        let lines = self.comments("prints");
        (!lines.is_empty()).then(|| lines.iter().map(|(_, text)| format!("{text}\n")).collect())
    }

    /// What is added stands on the first line and after the last, so lines keep their numbers.
    fn program(&self, imports: &str) -> String {
        let text = &self.text;
        if self.has("statements") {
            format!("{imports}class Main {{ void main() {{ {text}}} }}")
        } else if self.has("members") {
            format!("{imports}class Example {{ {text}}}")
        } else {
            format!("{imports}{text}")
        }
    }
}

fn fences(page: &str, markdown: &str) -> Vec<Fence> {
    let mut fences = Vec::new();
    let mut lines = (1..).zip(markdown.lines());
    while let Some((number, line)) = lines.next() {
        if let Some((indent, words)) = line.split_once("```").filter(|it| it.0.trim().is_empty()) {
            let inside = lines.by_ref().map(|(_, line)| line).take_while(|it| it.trim() != "```");
            let text = inside.map(|it| format!("{}\n", it.strip_prefix(indent).unwrap_or(it)));
            let words = words.split(',').map(str::to_owned).collect();
            fences.push(Fence { place: format!("{page}:{number}"), words, text: text.collect() });
        }
    }
    fences
}

fn examples() -> Vec<Example> {
    let mut examples = Vec::new();
    let pages = [files_in(repository(), "md"), files_in(&repository().join("docs"), "md")];
    for page in pages.concat() {
        let name = page.file_name().unwrap().to_str().unwrap();
        let fences = fences(name, &fs::read_to_string(&page).unwrap());
        let mut files = Vec::new();
        let mut imports = String::new();
        for (index, fence) in fences.iter().enumerate() {
            if fence.words[0] == "mool" && !fence.has("fragment") {
                let output = fences.get(index + 1).filter(|next| next.has("output"));
                let output = output.map(|output| output.text.clone()).or(fence.printed());
                let file = fence.value("file").or(output.as_deref().and_then(file_named_in));
                let file = file.unwrap_or("example.mool").to_owned();
                let sandbox = Sandbox::with(&files);
                sandbox.write(&file, fence.program(&imports));
                let checked = check_file(&sandbox.path(&file));
                examples.push(Example { fence: fence.clone(), output, checked, sandbox, file });
            }
            files.extend(fence.value("file").map(|name| (name, &*fence.text)));
            if fence.has("prelude") {
                imports += &format!("import {:?}; ", fence.value("file").unwrap());
            }
        }
    }
    examples
}

fn file_named_in(diagnostics: &str) -> Option<&str> {
    Some(diagnostics.split_once("--> ")?.1.split_once(':')?.0)
}

impl Example {
    /// Only rustc can find this error.
    fn needs_rustc(&self) -> bool {
        self.fence.code() == Some(Code::ExternMismatch.name())
    }

    /// The severity and code of each diagnostic.
    fn codes(&self) -> Vec<(bool, String)> {
        if self.needs_rustc() {
            let ending = self.sandbox.call(&["run", "--message-format=json", &self.file]);
            let code = |it: &serde_json::Value| it["code"].as_str().unwrap_or("none").to_owned();
            return records(&ending)
                .iter()
                .map(|it| (it["severity"] == "error", code(it)))
                .collect();
        }
        let diagnostics = self.checked.loaded.diagnostics.iter();
        diagnostics.map(|it| (it.is_error(), it.code.name().to_owned())).collect()
    }

    fn problem_with_marked_errors(&self, marked: &[(u32, &str)]) -> Option<String> {
        let loaded = &self.checked.loaded;
        let errors = loaded.diagnostics.iter().filter(|it| it.is_error());
        let found =
            errors.map(|it| (loaded.sources[it.span.file].line(it.span.start), it.code.name()));
        (!found.eq(marked.iter().copied()))
            .then(|| format!("{} got:\n{}", self.fence.place, rendered(&self.checked)))
    }

    fn problem_with_diagnostics(&self) -> Option<String> {
        let marked = self.fence.comments("error");
        if !marked.is_empty() {
            return self.problem_with_marked_errors(&marked);
        }
        let mut codes = self.codes();
        let is_refused = self.fence.value("error").is_some();
        codes.retain(|(is_error, _)| *is_error || !is_refused);
        codes.dedup();
        let wanted = Vec::from_iter(self.fence.code().map(|code| (is_refused, code.to_owned())));

        let report = rendered(&self.checked);
        let without_pointer = report.rsplit_once("\n\n").map_or("", |(diagnostics, _)| diagnostics);
        let shown = self.output.as_deref().filter(|_| !report.is_empty()).map(str::trim_end);
        let is_shown_well = shown.is_none_or(|it| it == without_pointer || it == report.trim_end());
        (codes != wanted || !is_shown_well)
            .then(|| format!("{} got {codes:?}:\n{report}", self.fence.place))
    }
}

#[test]
fn each_example_gets_the_diagnostics_that_its_page_says() {
    assert_none(examples().iter().filter_map(Example::problem_with_diagnostics));
}

#[test]
fn each_accepted_example_compiles_and_prints_what_its_page_says() {
    let mut examples = examples();
    examples.retain(|it| !has_errors(&it.checked.loaded.diagnostics) && !it.needs_rustc());
    let programs: Vec<_> =
        examples.iter().map(|it| for_batch(&it.fence.place, &it.checked)).collect();
    let batch = Batch::compile(&programs, &["--edition=2024"]).unwrap_or_else(|it| panic!("{it}"));
    assert_none(examples.iter().enumerate().filter_map(|(number, example)| {
        let wanted = example.output.as_ref().filter(|_| example.fence.code().is_none())?;
        let output = batch.command(number).current_dir(example.sandbox.path("")).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (printed != *wanted).then(|| format!("{} printed:\n{printed}", example.fence.place))
    }));
}

#[test]
fn explain_shows_each_code_with_an_example_and_then_its_repair() {
    let page = fs::read_to_string(repository().join("docs/errors.md")).unwrap();
    let sandbox = Sandbox::with(&[]);
    for code in Code::ALL.iter().map(|code| code.name()) {
        let section = page.split("\n## ").find(|it| it.lines().next() == Some(code)).expect(code);
        let [.., wrong, repair] = &fences(code, section)[..] else { panic!("{code}") };
        let language = &wrong.words[..1];
        assert_eq!((wrong.code(), &repair.words[..]), (Some(code), language));
        // Only `audit` gives `untracked`, and its own tests run those examples.
        if language != ["mool"] && code != Code::Untracked.name() {
            let codes = |example: &Fence| {
                sandbox.write("lib.rs", &example.text);
                let ending = sandbox.call(&["check", "--message-format=json", "lib.rs"]);
                records(&ending).iter().map(|it| it["code"].clone()).collect::<Vec<_>>()
            };
            assert_eq!(codes(wrong), [code]);
            assert_eq!(codes(repair), [""; 0]);
        }

        let shown = sandbox.call(&["explain", code]).stdout;
        assert!(shown.starts_with(code) && !shown.contains("```"), "{shown}");
        assert!(wrong.text.lines().chain(repair.text.lines()).all(|line| shown.contains(line)));
    }
}

#[test]
fn the_readme_shows_the_rust_that_its_first_class_becomes() {
    let fences = fences("README.md", &fs::read_to_string(repository().join("README.md")).unwrap());
    let [class, shown] = ["file=door.mool", "from=build"]
        .map(|word| &fences.iter().find(|fence| fence.has(word)).unwrap().text);
    let built = Sandbox::with(&[("door.mool", class)]).call(&["build", "door.mool"]).stdout;
    let mut lines = built.lines().map(str::trim);
    for line in shown.lines().map(|line| line.trim().trim_end_matches(" … }")) {
        assert!(lines.any(|built| built == line), "`{line}` is not at its place in:\n{built}");
    }
}
