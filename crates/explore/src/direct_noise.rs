//! Random LLRs that are drawn from their quantized law, with no Gaussian value on the way.

use specsc_arch::{LlrFormat, Precision};
use specsc_decoder::Channel;
use specsc_density::internal::quantized_channel;
use specsc_files::{InputError, named_enum};

use crate::Experiment;

/// The law has to fit a few byte shuffles, and the decoder its 8-bit lanes.
const MOST_CHANNEL_BITS: u32 = 6;
const MOST_INTERNAL_BITS: u32 = 8;

named_enum! {
    /// How random LLRs are made.
    #[derive(Default)]
    #[non_exhaustive]
    NoiseKind, "noise" {
        /// Gaussian values, which every LLR format and Eb/N0 shares.
        #[default]
        Gaussian = "gaussian",
        /// Quantized LLRs, straight from their law.
        Direct = "direct",
    }
}

impl Experiment {
    /// Makes its random frames this way. It comes after [`Experiment::over`].
    pub fn with_noise(mut self, kind: NoiseKind) -> Result<Self, InputError> {
        self.noise_kind = kind;
        for (place, design) in self.designs.iter().enumerate().filter(|_| kind == NoiseKind::Direct)
        {
            let (model, schedule) = (&design.model.name, &design.schedule.name);
            let cause = match design.model.llr {
                LlrFormat::Float => {
                    format!("draws fixed-point LLRs, and the model `{model}` is in float")
                }
                LlrFormat::Fixed(widths)
                    if widths.channel_bits > MOST_CHANNEL_BITS
                        || widths.internal_bits > MOST_INTERNAL_BITS =>
                {
                    format!(
                        "takes up to {MOST_CHANNEL_BITS} channel_bits and {MOST_INTERNAL_BITS} internal_bits, and the model `{model}` has more"
                    )
                }
                _ if !self.link().is_plain() => {
                    "takes a bare code by BPSK over awgn, with no CRC".into()
                }
                _ if self.link_of(place).is_some()
                    || !self.graph(place).crc_segments().is_empty() =>
                {
                    format!("takes one lossless pass of SC, which the schedule `{schedule}` is not")
                }
                _ => continue,
            };
            return Err(InputError::new("--noise direct", cause));
        }
        Ok(self)
    }

    /// `channel`, with the kind of noise that was asked for.
    pub(crate) fn with_own_noise(
        &self,
        channel: Channel,
        precision: Precision,
        ebn0_db: f64,
    ) -> Channel {
        if self.noise_kind == NoiseKind::Gaussian {
            return channel;
        }
        let law = quantized_channel(self.link(), precision, ebn0_db);
        let direct = law.and_then(|(step, chances)| channel.drawing_from(step as f32, &chances));
        direct.expect("other widths were refused")
    }
}
