//! Every measure as text: a row for each, and a column for each schedule.

use specsc_explore::{DesignResult, RunResults, Timing};
use specsc_sim::Cause;

use super::number::{error_rate, or_dash, percent, rounded, times};
use super::text::{
    aligned, blocks, clock_remark, code_line, heading, remarks, with_interval, wrapped,
};

const SCHEDULES_SIDE_BY_SIDE: usize = 3;

pub fn run_details(results: &RunResults) -> String {
    let mut text = code_line(results);
    for block in blocks(results) {
        text += &format!("\n{}", heading(results, &block[0]));
        for group in block.chunks(SCHEDULES_SIDE_BY_SIDE) {
            let columns: Vec<_> = group
                .iter()
                .filter_map(|result| Some(measures(result, result.timing.as_ref()?)))
                .collect();
            let rows =
                columns.first().into_iter().flatten().enumerate().map(|(index, (label, _))| {
                    std::iter::once(label.clone())
                        .chain(columns.iter().map(|column| column[index].1.clone()))
                        .collect()
                });
            let group: Vec<&DesignResult> =
                group.iter().filter(|result| result.timing.is_some()).collect();
            text += &format!("\n{}", aligned(rows.chain(area_by_block(&group)), 1));
            text.extend(super::blocks::mark_key(&group).map(|key| wrapped(&key)));
        }
        text.extend(clock_remark(block).map(|remark| format!("\n{}", wrapped(&remark))));
        text += &remarks(block);
    }
    text + &super::error_rates::requirements(&results.results)
}

fn area_by_block(group: &[&DesignResult]) -> Vec<Vec<String>> {
    let unit = |result: &&DesignResult| format!("{}s", result.fabric().kilo_unit());
    let heading = std::iter::once("area by block".into()).chain(group.iter().map(unit)).collect();
    let mut rows = super::blocks::rows(group);
    rows.iter_mut().for_each(|row| row[0].insert_str(0, "  "));
    if rows.is_empty() { rows } else { [vec![heading], rows].concat() }
}

fn measures(result: &DesignResult, timing: &Timing) -> Vec<(String, String)> {
    let (cycles, units) = (&timing.cycles, timing.speculative_units);
    let pair = |first: String, second: String| format!("{first} / {second}");
    let before_causes = [
        ("", result.schedule.clone()),
        ("cycles, mean", rounded(cycles.mean)),
        (
            "  95% interval",
            format!("{} to {}", rounded(cycles.mean_ci95.low), rounded(cycles.mean_ci95.high)),
        ),
        ("  min / p50", pair(cycles.min.to_string(), cycles.p50.to_string())),
        ("  p99 / max", pair(cycles.p99.to_string(), cycles.max.to_string())),
        (
            "  p99.9 / p99.999",
            pair(
                or_dash(result.cycles_p99_9, |it| it.to_string()),
                or_dash(result.cycles_p99_999, |it| it.to_string()),
            ),
        ),
        ("  upper bound", cycles.upper_bound.to_string()),
    ];
    let causes = Cause::ALL.into_iter().zip(timing.cycles_by_cause.to_array());
    let after_causes = [
        (
            "decoding ns, mean / p99",
            pair(rounded(timing.latency_ns.mean), rounded(timing.latency_ns.p99)),
        ),
        ("cycles between frames", rounded(timing.interval_cycles)),
        (
            "Mb/s, coded / info",
            pair(rounded(timing.throughput_mbps.coded), rounded(timing.throughput_mbps.info)),
        ),
        ("coded Mb/s at the ports", or_dash(result.port_mbps, rounded)),
        ("  guaranteed", or_dash(result.guaranteed_port_mbps, rounded)),
        (
            "port to port, cycles",
            or_dash(result.port_latency_cycles, |latency| rounded(latency.mean)),
        ),
        (
            "  ns, mean / p99",
            or_dash(result.port_latency_ns, |ns| pair(rounded(ns.mean), rounded(ns.p99))),
        ),
        ("  ns, upper bound", or_dash(result.port_latency_ns, |ns| rounded(ns.upper_bound))),
        ("  ns at full rate", or_dash(result.port_latency_ns, |ns| rounded(ns.at_full_rate))),
        ("speed-up over SC", or_dash(timing.speedup.over_sc, times)),
        ("speed-up over Fast-SSC", or_dash(timing.speedup.over_fast_ssc, times)),
        (
            "main nodes / tree",
            pair(rounded(timing.main_nodes.mean), timing.main_nodes.tree.to_string()),
        ),
        (
            "PEs, main / speculative",
            pair(timing.pes.main.to_string(), timing.pes.speculative.to_string()),
        ),
        (
            "  utilization",
            pair(percent(timing.utilization.main), percent(timing.utilization.speculative)),
        ),
        (
            "  wasted work",
            pair(percent(timing.wasted_work.main), percent(timing.wasted_work.speculative)),
        ),
        (
            "units used, mean / peak",
            pair(rounded(units.mean_in_use), units.peak_in_use.to_string()),
        ),
        ("jobs run / skipped", pair(rounded(units.jobs), rounded(units.skipped_jobs))),
        ("speculation success", or_dash(timing.success.speculation, percent)),
        (
            "syndrome / parity success",
            pair(
                or_dash(timing.success.syndrome, percent),
                or_dash(timing.success.parity, percent),
            ),
        ),
        ("FER", or_dash(result.fer, |rate| error_rate(rate.value))),
        ("  95% interval", or_dash(result.fer, with_interval)),
        ("BER", or_dash(result.ber, |rate| error_rate(rate.value))),
        ("  95% interval", or_dash(result.ber, with_interval)),
        ("mismatched frames", result.mismatched_frames.to_string()),
        ("  false accepts", or_dash(result.false_accepts, |frames| frames.to_string())),
        ("memory, bits", timing.memory_bits.total.to_string()),
        ("clock, MHz", rounded(timing.clock_mhz)),
        ("estimates on", or_dash(result.target.clone(), String::from)),
        ("  clock, MHz", or_dash(result.estimated_clock_mhz, rounded)),
        (
            "  area",
            format!(
                "{} {}s",
                rounded(timing.area_gates.total / 1000.0),
                result.fabric().kilo_unit()
            ),
        ),
        ("    of which RAM macros", or_dash(result.area.as_ref(), |it| rounded(it.ram / 1000.0))),
        ("    mm²", or_dash(result.area.as_ref().and_then(|area| area.mm2), rounded)),
        ("  block RAMs", or_dash(result.area.as_ref(), |it| it.block_rams.to_string())),
        (
            "  Mb/s per area, coded / info",
            or_dash(result.throughput_per_area(), |it| pair(rounded(it.coded), rounded(it.info))),
        ),
        ("  coded Gb/s per mm², ports", or_dash(result.port_gbps_per_mm2, rounded)),
        (
            "  pJ a payload bit",
            or_dash(Some(timing.energy_pj_per_bit).filter(|&pj| pj > 0.0), rounded),
        ),
        ("  power, mW", or_dash(result.power_mw, rounded)),
        (
            "`specsc rtl` builds it",
            or_dash(result.has_rtl, |it| if it { "yes" } else { "no" }.into()),
        ),
    ];
    let owned = |(label, cell): (&str, String)| (label.to_string(), cell);
    let causes = causes.map(|(cause, cycles)| (format!("  {}", cause.label()), rounded(cycles)));
    before_causes
        .into_iter()
        .map(owned)
        .chain(causes)
        .chain(after_causes.into_iter().map(owned))
        .collect()
}
