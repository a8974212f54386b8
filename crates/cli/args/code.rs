//! The flags that name a code.

use std::path::{Path, PathBuf};

use specsc_code::{CodeFormat, CodeLayout, CodeSpec, LoadedCode, Recipe};
use specsc_files::InputError;
use specsc_link::{Link, LinkSpec};

use super::code_model::CodeModel;
use super::link::LinkArgs;
use super::{NoiseArgs, flag_with};
use crate::terminal::tell;

#[derive(clap::Args, Clone, Debug, Default)]
pub struct CodeArgs {
    /// Code length, a power of two up to 1048576 [default: 4096, or the file's]
    #[arg(help_heading = "Code", long, value_name = "N", value_parser = parse_size)]
    n: Option<usize>,

    /// Information bits [default: N/2, or the file's]
    #[arg(help_heading = "Code", long, value_name = "K", value_parser = parse_size)]
    k: Option<usize>,

    /// ga, 5g, bhattacharyya, pw, density (for the first model's LLR widths) or density:MODEL, rm
    /// (Reed-Muller), or minimal:I,J for a minimal information set [default: ga]
    #[arg(help_heading = "Code", long, value_name = "NAME")]
    construction: Option<Recipe>,

    /// The Eb/N0 that ga, bhattacharyya and density are designed for [default: 3]
    #[arg(help_heading = "Code", long, value_name = "DB", allow_hyphen_values = true)]
    design_ebn0: Option<f64>,

    /// Read the code from a file: a mask, indices, a reliability order or reliabilities, as
    /// text, a memory file, a constant in source code, .npy, .npz, .mat or JSON. FILE:NAME is one of several
    #[arg(help_heading = "Code", long, value_name = "FILE")]
    code: Option<PathBuf>,

    /// The file's form; `specsc code --help` lists them [default: worked out from the file]
    #[arg(help_heading = "Code", long, value_name = "FORM")]
    code_format: Option<CodeFormat>,

    /// Whether the file's indices count from 0 or 1 [default: worked out from the file]
    #[arg(help_heading = "Code", long, value_name = "0|1", value_parser = parse_size)]
    index_base: Option<usize>,

    /// The file's positions are in bit-reversed order
    #[arg(help_heading = "Code", long)]
    bit_reversed: bool,

    /// The file starts with position N − 1, as `[31:0]` does [default: worked out from the file]
    #[arg(help_heading = "Code", long, requires = "code")]
    highest_first: bool,

    /// The file starts with position 0, whatever fits better
    #[arg(help_heading = "Code", long, requires = "code", conflicts_with = "highest_first")]
    lowest_first: bool,

    /// The radix of the file's words [default: worked out from the file]
    #[arg(help_heading = "Code", long, value_name = "2|10|16", requires = "code")]
    code_radix: Option<u32>,

    #[command(flatten)]
    link: LinkArgs,

    #[command(flatten)]
    model: CodeModel,
}

pub fn parse_size(text: &str) -> Result<usize, String> {
    usize::try_from(specsc_files::parse_count(text)?).map_err(|_| format!("`{text}` is too large"))
}

impl CodeArgs {
    pub fn spec(&self) -> CodeSpec {
        CodeSpec {
            n: self.n,
            k: self.k,
            construction: self.construction.as_ref().map(Recipe::stand_in),
            design_ebn0: self.design_ebn0,
            file: self.code.clone(),
            format: self.code_format,
            index_base: self.index_base,
            bit_reversed: self.bit_reversed,
        }
    }

    /// The code that the decoder sees. Also prints the notes and warnings on standard error.
    pub fn load(&self) -> anyhow::Result<LoadedCode> {
        Ok(self.load_link()?.0)
    }

    /// The same, with the link around it.
    pub fn load_link(&self) -> anyhow::Result<(LoadedCode, Link)> {
        self.load_as(&self.link.spec())
    }

    /// The same, over the channel that `noise` names.
    pub fn load_over(&self, noise: &NoiseArgs) -> anyhow::Result<(LoadedCode, Link)> {
        self.load_as(&noise.channel_of(self.link.spec()))
    }

    fn load_as(&self, spec: &LinkSpec) -> anyhow::Result<(LoadedCode, Link)> {
        if self.link.a.len() > 1 {
            return Err(InputError::new("--a", "takes several sizes only in `decode`").into());
        }
        let mut layout = CodeLayout::default();
        layout.highest_first =
            (self.highest_first || self.lowest_first).then_some(self.highest_first);
        layout.radix = self.code_radix;
        let (loaded, link) = if self.code.is_some() && spec.nr.is_none() {
            let loaded = self.spec().load_as(&layout)?;
            let link = spec.around(&loaded.code)?;
            (loaded, link)
        } else if let Some(recipe) = self.construction.as_ref().filter(|_| spec.nr.is_none()) {
            let loaded = match recipe {
                Recipe::Density(named) => specsc_explore::construct_by_density(
                    &self.spec(),
                    self.model.load(named.as_deref())?.hardware(),
                )?,
                _ => recipe.load(&self.spec())?,
            };
            let link = spec.around(&loaded.code)?;
            (loaded, link)
        } else {
            spec.load(&self.spec())?
        };
        tell("note", &loaded.notes);
        let unnamed = spec.crc.filter(|crc| !crc.is_named());
        tell(
            "note",
            unnamed.map(|crc| format!("the CRC has {} bits: {}", crc.bits(), crc.terms())),
        );
        tell("warning", &loaded.warnings);
        Ok((loaded, link))
    }

    /// These flags once for each size of --a.
    pub fn of_each_size(&self) -> Vec<Self> {
        let of_size = |&size: &usize| {
            let mut one = self.clone();
            one.link.a = vec![size];
            one
        };
        if self.link.a.is_empty() {
            vec![self.clone()]
        } else {
            self.link.a.iter().map(of_size).collect()
        }
    }

    pub fn path(&self) -> Option<&Path> {
        self.code.as_deref()
    }

    /// The flags that say this again.
    pub fn to_args(&self) -> Vec<String> {
        [
            flag_with("--n", self.n),
            flag_with("--k", self.k),
            flag_with("--construction", self.construction.as_ref()),
            flag_with("--design-ebn0", self.design_ebn0),
            flag_with("--code", self.path().map(Path::display)),
            flag_with("--code-format", self.code_format),
            flag_with("--index-base", self.index_base),
            Vec::from_iter(self.bit_reversed.then(|| "--bit-reversed".into())),
            Vec::from_iter(self.highest_first.then(|| "--highest-first".into())),
            Vec::from_iter(self.lowest_first.then(|| "--lowest-first".into())),
            flag_with("--code-radix", self.code_radix),
            self.link.to_args(),
        ]
        .concat()
    }
}
