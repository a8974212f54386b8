use specsc_attempts::internal::{RunAhead, Strategy, VectorPasses};
use specsc_decoder::{Decoder, Frames, Instructions, Workspace};

use crate::kinds::noisy_block;
use crate::{EIGHT_LEAVES, MODERN_LEAVES, SIX_BITS, graph, precision, reed_muller};

#[test]
fn the_vector_decoder_gives_the_plain_ones_words_and_attempts() {
    let code = reed_muller(64, 3);
    let formats = [
        "",
        SIX_BITS,
        "llr: {channel_bits: 8, internal_bits: 12, fraction_bits: 3}\nchannel_scale: 0.7",
        "llr: {channel_bits: 16, internal_bits: 20, fraction_bits: 9}",
    ];
    let kinds = [
        "flip, count: 9",
        "dynamic-flip, count: 7, order: 3",
        "perturb, count: 18",
        "ensemble, count: 5",
    ];
    let schedules = [
        "leaves: []".into(),
        format!("{EIGHT_LEAVES}\nspeculation: {{}}\nexits: {{syndrome: all}}"),
        MODERN_LEAVES.into(),
    ];
    let mut instructions = Instructions::available().collect::<Vec<_>>().into_iter().cycle();
    for (case, (format, kind)) in
        formats.iter().flat_map(|format| kinds.map(|kind| (format, kind))).enumerate()
    {
        for schedule in &schedules {
            let (graph, precision) = (
                graph(&code, &format!("{schedule}\nattempts: {{kind: {kind}}}")),
                precision(format),
            );
            let strategy = Strategy::named(
                graph.algorithm().attempts.as_ref().unwrap(),
                graph.tree(),
                precision,
            )
            .unwrap();
            let crc = Some("crc6").filter(|_| case % 8 != 3);
            let (link, llrs) = noisy_block(&code, crc, 2.5);
            let (llrs, check) = (&llrs[..64 * (64 - case)], crc.map(|_| link.check(0)));

            let decoder =
                Decoder::of(&[&graph], precision).with_instructions(instructions.next().unwrap());
            let mut workspace = Workspace::default();
            let mut codewords =
                decoder.decode(Frames::Given(llrs), &mut workspace).codewords().to_vec();
            let mut passes = VectorPasses {
                decoder: &decoder,
                graph: &graph,
                verdicts: Some(0),
                precision,
                workspace: &mut workspace,
            };
            let ahead = RunAhead { attempts: case % 3, has_checks: true };
            let made = strategy.decode_block(&mut passes, llrs, &mut codewords, check, ahead);
            assert!(made.iter().any(|frame| frame.needed > 1));
            for (lane, (llrs, made)) in llrs.chunks(64).zip(made).enumerate() {
                let word: Vec<bool> =
                    codewords.iter().map(|lanes| lanes >> lane & 1 == 1).collect();
                let plain = strategy.decode_frame(graph.tree(), llrs, check);
                assert_eq!(
                    (word, made.needed),
                    plain,
                    "{format}, {kind}, {schedule}, frame {lane}"
                );
            }
        }
    }
}
