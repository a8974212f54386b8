//! `specsc code`: builds or reads a code, and writes it in any form.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use specsc_code::{CodeFormat, Container, Export};
use specsc_files::{InputError, check_ending, check_output, write_whole};

use crate::args::CodeArgs;
use crate::terminal::tell;

const EXAMPLES: &str = "\
Examples:
  specsc code --n 1024 --k 512 --construction 5g
  specsc code --n 4096 --k 2048 --design-ebn0 2.5 --out ga.pc
  specsc code --n 1024 --k 512 --design-ebn0 2.5 --tal-vardy --out tv.pc
  specsc code --code ga.pc --k 1024 --format frozen-indices --out frozen.npy";

/// Builds or reads a code, and writes it as a mask, indices, an order or reliabilities
#[derive(clap::Args)]
#[command(after_help = forms_and_examples())]
pub struct Code {
    /// The form to write [default: info-mask, or pc for a FILE.pc]
    #[arg(long, value_name = "FORM")]
    format: Option<CodeFormat>,

    /// text, json (a list that Python and MATLAB read too) or npy [default: by FILE's ending]
    #[arg(long, value_name = "KIND")]
    container: Option<Container>,

    /// Write indices counted from 1, as MATLAB's are
    #[arg(long)]
    from_one: bool,

    /// Construct the code by Tal and Vardy's method, for --design-ebn0
    #[arg(long, conflicts_with_all = ["code", "construction", "nr", "a", "e", "crc"])]
    tal_vardy: bool,

    /// Write here, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    #[command(flatten)]
    code: CodeArgs,
}

fn forms_and_examples() -> String {
    let mut help = String::from("Forms, for --format and --code-format:\n");
    for form in CodeFormat::ALL {
        let _ = writeln!(help, "  {form:17}{}", form.meaning());
    }
    format!("{help}\n{EXAMPLES}")
}

impl Code {
    pub fn run(self) -> anyhow::Result<()> {
        let out = self.out.as_deref();
        let export = Export {
            format: self.format.or(named_by_ending(out)).unwrap_or(CodeFormat::InfoMask),
            container: self.container.or(named_by_ending(out)).unwrap_or(Container::Text),
            from_one: self.from_one,
        };
        if let Some(out) = out {
            let endings = ["txt", "pc", "csv", "tsv", "mem", "json", "npy"];
            let known = endings.len()
                - usize::from(export.container != Container::Npy && self.container.is_some());
            check_ending(out, &endings[..known], self.container.is_some())?;
            check_output(out, &Vec::from_iter(self.code.path().map(PathBuf::from)))?;
        }
        let loaded =
            if self.tal_vardy { self.code.spec().load_tal_vardy()? } else { self.code.load()? };
        let bytes = export.write(&loaded).map_err(|cause| InputError::new("--format", cause))?;
        match out {
            Some(path) => write_whole(path, bytes)?,
            None => io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush())?,
        }

        let (n, k, fingerprint) = (loaded.code.n(), loaded.code.k(), loaded.code.fingerprint());
        if export.makes_up_an_order(&loaded) {
            tell("warning", [format!("the code is a set, so its order is right for K = {k} only")]);
        }
        let (origin, format) = (&loaded.origin, export.format);
        tell(
            "note",
            [format!("wrote ({n}, {k}), {origin}, as {format}; fingerprint {fingerprint}")],
        );
        Ok(())
    }
}

fn named_by_ending<T: FromStr>(path: Option<&Path>) -> Option<T> {
    path?.extension()?.to_str()?.parse().ok()
}
