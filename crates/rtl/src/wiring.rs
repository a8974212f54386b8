//! Prints a tree of blocks as Verilog.
//!
//! Every module is written by hand, in `core/`. One that has children is wiring, and gets the values
//! of its block:
//!
//! - `specsc_pes #(@pes) pes (` instantiates the child block whose instance is `pes`, with every
//!   parameter that its module declares.
//! - `@NAME@` is a value of the block, or else of its nearest ancestor that has one.
//! - The lines between `//@ each CHILD` and `//@ end` are written for each such child, with its
//!   values. `if VALUE` after the name leaves out those where it is 0, and the lines after
//!   `//@ else` are written if there is none.
//! - `//@ fields instruction: NAME...` declares a wire for each of those fields.

use std::borrow::Cow;

use include_dir::{Dir, include_dir};
use specsc_bind::internal::{Block, Value};

use crate::SourceFile;

static MODULES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/core");

const PREFIX: &str = "specsc_";
/// The name of the top module whatever its block is, and that of a decoder below the top.
const TOP: &str = "decoder";
const BELOW_TOP: &str = "single_decoder";
/// Ends the name of a module whose wiring differs in a speculative unit.
pub(crate) const OF_JOB: &str = "_of_job";

/// What a design adds to the hand-written modules.
pub(crate) trait Generated {
    /// The text of a module that is made for this design, such as a table. It is wiring too.
    fn module(&self, name: &str) -> Option<String>;

    /// What `@name@` stands for, if no block has it.
    fn text(&self, name: &str) -> Option<String>;

    /// The declaration of a wire with one field of the instruction in `word`.
    fn field(&self, word: &str, name: &str) -> String;
}

/// The files of a tree, with its top module first.
pub(crate) fn files(top: &Block, generated: &dyn Generated) -> Vec<SourceFile> {
    let mut printer = Printer { generated, printed: Vec::new() };
    printer.print(&[top]);
    let mut modules = printer.printed;
    modules.reverse();
    // The helpers that a module instantiates by itself have no block.
    let mut scanned = 0;
    while scanned < modules.len() {
        for name in instantiated(&modules[scanned].text) {
            if modules.iter().all(|known| known.name != name) {
                modules.push(Module {
                    text: hand_written(&name).into(),
                    template: name.clone(),
                    name,
                });
            }
        }
        scanned += 1;
    }
    let file = |Module { name, template, text }| SourceFile {
        text: text.replacen(
            &format!("module {PREFIX}{template} "),
            &format!("module {PREFIX}{name} "),
            1,
        ),
        name: format!("{PREFIX}{name}.v"),
    };
    modules.into_iter().map(file).collect()
}

fn hand_written(module: &str) -> Cow<'static, str> {
    let name = format!("{PREFIX}{module}.v");
    let folders = std::iter::once(&MODULES).chain(MODULES.dirs());
    let file = folders.flat_map(Dir::files).find(|file| file.path().ends_with(&name));
    let text =
        file.and_then(|file| file.contents_utf8()).unwrap_or_else(|| panic!("core/ has no {name}"));
    // A checkout on Windows has other line ends.
    if text.contains('\r') { text.replace('\r', "").into() } else { text.into() }
}

fn instantiated(text: &str) -> Vec<String> {
    let firsts = text.lines().filter_map(|line| line.split_whitespace().next());
    firsts.filter_map(|word| word.strip_prefix(PREFIX)).map(String::from).collect()
}

struct Module {
    name: String,
    /// The module that it is a printing of.
    template: String,
    text: String,
}

struct Printer<'a> {
    generated: &'a dyn Generated,
    /// Children before their parents.
    printed: Vec<Module>,
}

/// The blocks whose values count at one line: the ancestors, the block itself, and then the children
/// of the enclosing `each` lines.
#[derive(Clone)]
struct Scope<'a> {
    lineage: &'a [&'a Block],
    repeated: Vec<&'a Block>,
}

impl<'a> Scope<'a> {
    fn value(&self, name: &str) -> Option<&'a Value> {
        let nearest_first = self.repeated.iter().rev().chain(self.lineage.iter().rev());
        nearest_first
            .flat_map(|block| &block.parameters)
            .find(|(known, _)| *known == name)
            .map(|(_, value)| value)
    }

    fn children(&self, instance: &str) -> impl Iterator<Item = &'a Block> {
        let own = self.lineage.last().into_iter().flat_map(|block| &block.children);
        own.filter(move |child| child.instance == instance && child.copies > 0)
    }

    fn with(&self, child: &'a Block) -> Self {
        Self { lineage: self.lineage, repeated: [&self.repeated[..], &[child]].concat() }
    }
}

impl Printer<'_> {
    /// Prints the module of the last block of `lineage`, and returns its name and its parameter list.
    fn print(&mut self, lineage: &[&Block]) -> String {
        let scope = Scope { lineage, repeated: Vec::new() };
        let template =
            lineage.last().and_then(|block| block.module).expect("only a module is instantiated");
        let source =
            self.generated.module(template).map_or_else(|| hand_written(template), Cow::from);
        let mut text = String::new();
        self.expand(&source.lines().collect::<Vec<_>>(), &scope, &mut text);

        let is_in_job = lineage.iter().any(|block| block.pool.is_some());
        let same_template = || self.printed.iter().filter(|known| known.template == template);
        let name = match same_template().find(|known| known.text == text) {
            Some(known) => known.name.clone(),
            None => {
                let name = match same_template().count() {
                    0 if lineage.len() == 1 => TOP.into(),
                    0 if template == TOP => BELOW_TOP.into(),
                    0 => template.into(),
                    1 if is_in_job => format!("{template}{OF_JOB}"),
                    others => format!("{template}_of_{}", others + 1),
                };
                self.printed.push(Module { name: name.clone(), template: template.into(), text });
                name
            }
        };
        let given = |parameter: &str| {
            let value =
                scope.value(parameter).unwrap_or_else(|| panic!("{template} gets no {parameter}"));
            format!(".{parameter}({value})")
        };
        match source.lines().filter_map(open_parameter).map(given).collect::<Vec<_>>() {
            parameters if parameters.is_empty() => format!("{PREFIX}{name}"),
            parameters => format!("{PREFIX}{name} #(\n{}\n)", wrapped(&parameters)),
        }
    }

    fn expand(&mut self, lines: &[&str], scope: &Scope<'_>, out: &mut String) {
        let mut rest = lines;
        while let [line, later @ ..] = rest {
            rest = later;
            let indent = &line[..line.len() - line.trim_start().len()];
            match directive(line).as_deref() {
                Some(["each", instance, condition @ ..]) => {
                    let section = Section::of(later);
                    let is_wanted = |scope: &Scope<'_>| {
                        condition.last().is_none_or(|name| {
                            scope.value(name).is_some_and(|value| !value.is_zero())
                        })
                    };
                    let scopes: Vec<_> = scope
                        .children(instance)
                        .map(|child| scope.with(child))
                        .filter(is_wanted)
                        .collect();
                    scopes.iter().for_each(|scope| self.expand(section.each, scope, out));
                    if scopes.is_empty() {
                        self.expand(section.otherwise, scope, out);
                    }
                    rest = section.after;
                }
                Some(["fields", word, names @ ..]) => {
                    for name in names {
                        *out += &format!(
                            "{indent}{}\n",
                            self.generated.field(word.trim_end_matches(':'), name)
                        );
                    }
                }
                Some(other) => panic!("`{}` is no directive here", other.join(" ")),
                None => {
                    let (instance, rest_of_line) = self.instance(line, scope);
                    *out += &instance.replace('\n', &format!("\n{indent}"));
                    *out += &self.with_values(rest_of_line, scope);
                    out.push('\n');
                }
            }
        }
    }

    /// A line as the module that it instantiates, if it does, and what follows that.
    fn instance<'t>(&mut self, line: &'t str, scope: &Scope<'_>) -> (String, &'t str) {
        let parts = line
            .split_once(" #(@")
            .and_then(|(module, rest)| Some((module, rest.split_once(')')?)));
        let Some((module, (instance, rest))) = parts else { return (String::new(), line) };
        let repeated =
            scope.repeated.iter().rev().copied().find(|child| child.instance == instance);
        let child = repeated
            .or_else(|| scope.children(instance).next())
            .unwrap_or_else(|| panic!("no block is {instance}"));
        let indent = &module[..module.len() - module.trim_start().len()];
        (indent.to_string() + &self.print(&[scope.lineage, &[child]].concat()), rest)
    }

    /// In one pass, so that a user's text in a value is never read as a name.
    fn with_values(&self, line: &str, scope: &Scope<'_>) -> String {
        let (mut out, mut rest) = (String::new(), line);
        while let Some((before, after)) = rest.split_once('@') {
            out += before;
            let is_name = |name: &str| {
                !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            };
            match after.split_once('@').filter(|(name, _)| is_name(name)) {
                Some((name, later)) => {
                    let value = scope
                        .value(name)
                        .map(Value::to_string)
                        .or_else(|| self.generated.text(name));
                    out += &value.unwrap_or_else(|| panic!("nothing has the value {name}"));
                    rest = later;
                }
                None => {
                    out.push('@');
                    rest = after;
                }
            }
        }
        out + rest
    }
}

fn directive(line: &str) -> Option<Vec<&str>> {
    Some(line.trim_start().strip_prefix("//@ ")?.split_whitespace().collect())
}

/// The name of a parameter that a line declares, unless the line takes its value from the block.
fn open_parameter(line: &str) -> Option<&str> {
    let (declared, value) = line.trim_start().strip_prefix("parameter ")?.split_once('=')?;
    declared.split_whitespace().last().filter(|_| !value.trim_start().starts_with('@'))
}

fn wrapped(parameters: &[String]) -> String {
    const WIDTH: usize = 96;
    let mut lines: Vec<String> = Vec::new();
    for parameter in parameters {
        match lines.last_mut().filter(|line| line.len() + parameter.len() < WIDTH) {
            Some(line) => *line += &format!(", {parameter}"),
            None => lines.push(format!("    {parameter}")),
        }
    }
    lines.join(",\n")
}

/// The lines that follow an `each`.
struct Section<'a, 't> {
    each: &'a [&'t str],
    otherwise: &'a [&'t str],
    after: &'a [&'t str],
}

impl<'a, 't> Section<'a, 't> {
    fn of(lines: &'a [&'t str]) -> Self {
        let (mut depth, mut otherwise) = (0, None);
        for (index, line) in lines.iter().enumerate() {
            match (directive(line).as_deref(), depth) {
                (Some(["each", ..]), _) => depth += 1,
                (Some(["else"]), 0) => otherwise = Some(index),
                (Some(["end"]), 0) => {
                    let (each, after) = (&lines[..otherwise.unwrap_or(index)], &lines[index + 1..]);
                    return Self {
                        each,
                        otherwise: otherwise.map_or(&[], |start| &lines[start + 1..index]),
                        after,
                    };
                }
                (Some(["end"]), _) => depth -= 1,
                _ => {}
            }
        }
        panic!("an `each` has no `end`")
    }
}
