use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use specsc_code::{Code, polar_transform};
use specsc_link::{Batch, Crc, LinkSpec};

use crate::{bits, link};

fn at_information(code: &Code, word: &[bool]) -> Vec<bool> {
    word.iter().zip(code.mask()).filter(|(_, info)| **info).map(|(bit, _)| *bit).collect()
}

/// The usual check values of "123456789", from a zero register and with nothing inverted.
#[test]
fn named_crcs_have_their_check_values() {
    let message = bits(&b"123456789".map(|byte| format!("{byte:08b}")).concat());
    for (name, value) in [
        ("crc8", 0xea),
        ("crc16", 0x31c3),
        ("crc24a", 0xcd_e703),
        ("crc24b", 0x23_ef52),
        ("crc32", !0x765e_7680_u32),
    ] {
        let crc: Crc = name.parse().unwrap();
        let link = link(128, 72 + crc.bits(), |spec| spec.crc = Some(crc));
        let mut word = link.encode(&message);
        assert_eq!(link.payload(&[&word]).unwrap(), message);
        polar_transform(&mut word);
        let check = bits(&format!("{value:0width$b}", width = crc.bits()));
        assert_eq!(at_information(link.code(), &word), [&message[..], &check].concat(), "{name}");
    }
}

#[test]
fn a_polynomial_is_read_in_each_of_its_spellings() {
    for text in [
        "CRC-11",
        "11",
        "0xE21",
        "3617",
        "0b111000100001",
        "11:0x621",
        "D^11 + D^10 + D^9 + D^5 + 1",
    ] {
        assert_eq!(text.parse::<Crc>().unwrap().to_string(), "crc11", "{text}");
    }
    let unnamed: Crc = "x^12+x^5+1".parse().unwrap();
    assert_eq!(unnamed.to_string().parse(), Ok(unnamed));
    for (text, cause) in [
        ("0x1021", "crc16 without its leading term"),
        ("0x8810", "no term 1"),
        ("24", "crc24a"),
        ("x^33+1", "1 to 32 bits"),
        ("4:0x61", "above x^4"),
        ("x^3+x^3+1", "unknown CRC"),
        ("", "unknown CRC"),
    ] {
        assert!(text.parse::<Crc>().unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn any_mask_is_encoded_systematically() {
    let mut random = SplitMix64::seed_from_u64(1);
    let mut coins =
        |count: usize| (0..count).map(|_| random.next_u64() & 1 == 1).collect::<Vec<_>>();
    for round in 0..50 {
        let code = Code::from_mask(coins(64)).unwrap();
        let mut spec = LinkSpec::default();
        (spec.systematic, spec.crc) = (true, "crc6".parse().ok().filter(|_| round % 2 == 0));
        let link = spec.around(&code).unwrap();
        let payload = coins(link.payload_bits());
        let mut word = link.encode(&payload);
        assert!(at_information(&code, &word).starts_with(&payload));
        assert_eq!(link.payload(&[&word]), Some(payload));
        polar_transform(&mut word);
        assert!(word.iter().zip(code.mask()).all(|(&bit, &info)| info || !bit));
    }
}

#[test]
fn errors_are_counted_where_the_payload_stands() {
    // The last row of the transform is all ones: one wrong bit of u, and every bit of x.
    for (systematic, wrong_bits) in [(false, 1), (true, 16)] {
        let link = link(32, 16, |spec| spec.systematic = systematic);
        let mut batch = Batch::default();
        link.random_frames(0.0, 1).fill(0, &mut batch);
        let decoded: Vec<u64> = batch.codewords(0).iter().map(|lanes| lanes ^ 1 << 9).collect();
        let mut errors = link.errors(0, batch.codewords(0), &decoded);
        assert_eq!((errors.undetected(), errors.bit_errors[9]), (1 << 9, wrong_bits));
        errors.truncate(9);
        assert_eq!(errors, Default::default());
    }
}
