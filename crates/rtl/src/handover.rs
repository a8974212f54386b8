//! What people and other tools need beside the Verilog: its title, file list and timing constraints.

use specsc_bind::BoundDesign;

use crate::SourceFile;

pub(crate) fn files(bound: &BoundDesign<'_>, sources: &[SourceFile]) -> Vec<SourceFile> {
    let mhz = specsc_cost::clock_mhz(bound);
    let period = 1000.0 / mhz;
    let modules = sources.iter().filter(|file| file.name.ends_with(".v"));
    let list: String = modules.map(|file| format!("{}\n", file.name)).collect();
    let inputs = match bound.hardware.ports.is_some() || bound.pipeline().is_some() {
        _ if bound.takes_nr_frames() => {
            "rst s_axis_tvalid s_axis_tdata* s_axis_tlast s_axis_tuser* m_axis_tready"
        }
        true => "rst s_axis_*tvalid s_axis_*tdata* s_axis_*tlast m_axis_tready",
        false => "rst in_valid in_llrs* out_ready",
    };
    let sdc = format!(
        "# The clock is the model's, or else the estimate for its target. Every path has one cycle.
create_clock -name clk -period {period:.3} [get_ports clk]
# The ports get a quarter of it on the outside.
set_input_delay -clock clk {0:.3} [get_ports {{{inputs}}}]
set_output_delay -clock clk {0:.3} [all_outputs]
",
        period / 4.0
    );
    let lpf = format!("FREQUENCY PORT \"clk\" {mhz:.1} MHZ;\n");
    let texts = [("f", list), ("sdc", sdc), ("lpf", lpf)];
    texts.map(|(ending, text)| SourceFile { name: format!("specsc_decoder.{ending}"), text }).into()
}

/// Quoted and escaped, a name cannot leave the comment. The title goes in last, so that it cannot
/// be mistaken for a placeholder either.
pub(crate) fn title(bound: &BoundDesign<'_>) -> String {
    let code = bound.graph.tree().code();
    let which = match bound.hardware.programmable {
        _ if bound.takes_nr_frames() => "any polar code of TS 38.212".into(),
        Some(_) => format!("any polar code of length {}", code.n()),
        None => format!("the ({}, {}) polar code {}", code.n(), code.k(), code.fingerprint()),
    };
    format!(
        "The decoder of {which}: model \"{}\", schedule \"{}\".",
        bound.hardware.name.escape_default(),
        bound.graph.algorithm().name.escape_default()
    )
}
