use specsc_arch::{Described, Hardware, Model, Schedule};
use specsc_bind::inventory::Part;
use specsc_bind::{Circuit, Finishes, Resource, bind};
use specsc_code::Code;
use specsc_compiler::{Graph, compile_algorithm};
use specsc_files::yaml::Document;

fn hardware(text: &str) -> Hardware {
    Described::<Model>::parse(Document::new("test", text)).unwrap().hardware().clone()
}

fn graph(mask: &str, schedule: &str) -> Graph {
    let code = Code::from_mask(mask.chars().map(|digit| digit == '1').collect()).unwrap();
    let schedule = Described::<Schedule>::parse(Document::new("test", schedule)).unwrap();
    compile_algorithm(&code, schedule.algorithm()).unwrap()
}

#[test]
fn units_that_a_schedule_never_builds_do_not_set_the_clock() {
    let model = hardware(
        "{technology: {logic_delay_ns: 4, register_overhead_ns: 1},
          main: {pes: 2, pipeline_depth: 4}, speculative: {units: 1, pes: 2}}",
    );
    let clock =
        |schedule| bind(&graph("00010111", schedule), &model).unwrap().stated_clock.unwrap();
    // 4 ns in four stages, or in one, and 1 ns for the register.
    let alone = clock("leaves: [REP, SPC]");
    assert_eq!(alone.mhz, 500.0);
    assert!(alone.set_by.contains("main unit at depth 4"));
    let speculating = clock("{leaves: [REP, SPC], speculation: {nodes: all}}");
    assert_eq!(speculating.mhz, 200.0);
    assert!(speculating.set_by.contains("speculative units at depth 1"));
}

#[test]
fn a_circuit_has_the_registers_of_its_quickest_operation() {
    // An SPC of size 4, and one of size 8.
    let graph = graph("0000011101111111", "leaves: [R0, SPC]");
    let registers = |extra: &str| {
        let model = hardware(&format!("{{clock_mhz: 1, main: {{pes: 4, extra_cycles: {extra}}}}}"));
        let design = bind(&graph, &model).unwrap();
        let bill = design.inventory(&[]).remove(0).bill;
        let cuts = design.main.registers(Circuit::Minimum, &design.needs().main);
        (cuts, bill.logic(Part::PipelineRegisters))
    };
    assert_eq!(registers("{SPC: 1}").0, 1);
    assert_eq!(registers("{SPC: {4: 1, above: 6}}"), registers("{SPC: 1}"));
    assert_ne!(registers("{SPC: 6}").1, registers("{SPC: 1}").1);
}

#[test]
fn a_check_is_its_resource_its_latency_and_the_steps_that_it_finishes() {
    let graph = graph(
        "00010111",
        "{leaves: [REP, SPC], speculation: {nodes: all}, exits: {syndrome: all, parity: all}}",
    );
    let model = hardware("{clock_mhz: 1, main: {pes: 1}, speculative: {units: 1, pes: 2}}");
    let design = bind(&graph, &model).unwrap();
    let checks = design.checks.iter().map(|it| {
        let job = it.jobs.first().map(|job| job.cycles);
        (it.form.resource, it.form.finishes, it.side_cycles, job, it.finishes.clone())
    });
    // The steps are: start, f, REP, g, join, SPC, combine.
    assert_eq!(
        checks.collect::<Vec<_>>(),
        [
            (Resource::SideLogic, Finishes::Node, 4, None, 0..7),
            (Resource::SpeculativeUnit, Finishes::Node, 0, Some(2 + 2), 0..7),
            (Resource::SpeculativeUnit, Finishes::RightChild, 2, Some(1), 5..6),
        ]
    );
}
