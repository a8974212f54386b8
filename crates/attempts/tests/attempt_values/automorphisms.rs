use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use specsc_attempts::internal::find_automorphisms;
use specsc_code::{Code, polar_transform};

use crate::{bits, good_code, is_codeword, reed_muller};

#[test]
fn each_maps_the_code_onto_itself() {
    let mut random = Random::seed_from_u64(2);
    let irregular =
        (0..300).map(|_| (0..16).map(|_| random.random_bool(0.8)).chain([true; 16]).collect());
    let irregular = irregular.map(|mask| Code::from_mask(mask).unwrap());
    let mut found = 0;
    for code in
        [reed_muller(64, 3), reed_muller(128, 4), good_code(32, 16)].into_iter().chain(irregular)
    {
        for permutation in find_automorphisms(&code, 3, 1) {
            let mut sorted = permutation.to_vec();
            sorted.sort();
            assert!(sorted.into_iter().eq(0..code.n() as u32));
            for row in (0..code.n()).filter(|&row| code.mask()[row]) {
                let mut word: Vec<bool> = (0..code.n()).map(|at| at == row).collect();
                polar_transform(&mut word);
                let permuted: Vec<bool> =
                    permutation.iter().map(|&from| word[from as usize]).collect();
                assert!(is_codeword(&code, &permuted), "{:?}", code.mask());
            }
            found += 1;
        }
    }
    assert!(found > 9, "some irregular codes have them too: {found}");
}

#[test]
fn as_many_are_found_as_sc_can_tell_apart() {
    // RM(1, 3) is a REP and an SPC leaf, and SC finds its most likely word under any permutation of
    // those. So only the first split matters, which is one of the 7 hyperplanes.
    assert_eq!(find_automorphisms(&Code::from_mask(bits("00010111")).unwrap(), 100, 1).len(), 6);
    // SC is maximum-likelihood on these.
    for mask in ["01111111", "00000001", "11111111"] {
        assert!(
            find_automorphisms(&Code::from_mask(bits(mask)).unwrap(), 4, 1).is_empty(),
            "{mask}"
        );
    }
}
