//! The numbers in the figures of Seah, Rübenacke and Gross, "Speculative Successive Cancellation
//! Decoding of Polar Codes".

pub const N: usize = 4096;
pub const DESIGN_EBN0_DB: f64 = 3.0;

pub struct PublishedCode {
    pub k: usize,
    /// The nodes of its "SC", which has the eight leaves.
    pub tree_nodes: usize,
    /// Spec-SC's, at each of [`node_points`].
    pub main_nodes: [f64; 11],
    /// Where it quotes a reduction, and that reduction.
    pub operating_db: f64,
    pub reduction_percent: f64,
    /// At 1 dB, 2 dB and so on, each for SC and for Spec-SC.
    pub fer: &'static [[f64; 2]],
    pub ber: &'static [[f64; 2]],
}

impl PublishedCode {
    /// The first Eb/N0 at which its SC has a FER below 10 %, and that FER.
    pub fn waterfall(&self) -> (f64, f64) {
        let mut points = whole_points(self.fer.len()).zip(self.fer).map(|(db, fer)| (db, fer[0]));
        points.find(|it| it.1 < 0.1).expect("every curve falls that far")
    }
}

pub const CODES: [PublishedCode; 3] = [
    PublishedCode {
        k: 1024,
        tree_nodes: 383,
        main_nodes: [231.5, 170.2, 137.2, 115.8, 98.1, 83.8, 71.3, 61.3, 52.6, 45.4, 39.4],
        operating_db: 2.0,
        reduction_percent: 64.0,
        fer: &[[3.4192e-1, 3.3987e-1], [2.6855e-3, 3.1433e-3], [2.9902e-7, 3.2963e-7]],
        ber: &[[1.1916e-1, 1.1866e-1], [7.6671e-4, 8.6734e-4], [5.1917e-8, 6.4101e-8]],
    },
    PublishedCode {
        k: 2048,
        tree_nodes: 467,
        main_nodes: [419.5, 321.0, 197.8, 143.5, 112.7, 89.9, 72.8, 59.0, 47.5, 37.8, 30.4],
        operating_db: 2.5,
        reduction_percent: 69.0,
        fer: &[[9.8215e-1; 2], [7.9926e-2; 2], [1.5259e-5; 2]],
        ber: &[[4.5808e-1; 2], [2.5998e-2; 2], [2.9107e-6; 2]],
    },
    PublishedCode {
        k: 3584,
        tree_nodes: 197,
        main_nodes: [183.7, 183.4, 183.4, 183.2, 179.8, 147.2, 99.9, 66.9, 46.7, 34.4, 21.5],
        operating_db: 4.5,
        reduction_percent: 66.0,
        fer: &[
            [1.0; 2],
            [1.0; 2],
            [9.9255e-1, 9.9084e-1],
            [7.8186e-2, 7.4585e-2],
            [2.8774e-4, 3.6905e-4],
            [1.0821e-6, 9.0054e-7],
        ],
        ber: &[
            [4.8270e-1, 4.8259e-1],
            [4.7367e-1, 4.7354e-1],
            [4.2479e-1, 4.2272e-1],
            [1.2611e-2, 1.1825e-2],
            [1.9786e-5, 1.8226e-5],
            [4.7082e-8, 3.3531e-8],
        ],
    },
];

/// The code of the success rates and the threshold tree.
pub const ABLATION_K: usize = 3584;

pub fn node_points() -> impl Iterator<Item = f64> + Clone {
    (2..=12).map(|halves| f64::from(halves) / 2.0)
}

/// 1 dB, 2 dB and so on.
pub fn whole_points(count: usize) -> impl Iterator<Item = f64> + Clone {
    (1..=count).map(|ebn0_db| ebn0_db as f64)
}

pub const SUCCESS_POINTS: usize = 6;

/// Each node's id and its success rate at 1 to 6 dB, where the paper has one.
pub fn success() -> Vec<(u32, Vec<Option<f64>>)> {
    let row = |line: &str| {
        let mut cells = line.split(',');
        Some((cells.next()?.parse().ok()?, cells.map(|cell| cell.parse().ok()).collect()))
    };
    include_str!("success.csv").lines().filter_map(row).collect()
}

/// The threshold tree: each node's id and K. A right child also has the Eb/N0 from which its
/// speculation succeeds in half of the frames, which is `None` where the paper says "> 5 dB".
pub const TREE: [(u32, usize, Option<f64>); 21] = [
    (0, 3584, None),
    (1, 1586, None),
    (2, 1998, None),
    (3, 622, None),
    (4, 964, None),
    (5, 975, None),
    (6, 1023, Some(4.39)),
    (7, 195, None),
    (8, 427, None),
    (9, 455, None),
    (10, 509, Some(4.57)),
    (11, 464, None),
    (12, 511, Some(4.40)),
    (15, 39, None),
    (16, 156, None),
    (17, 181, None),
    (18, 246, Some(4.52)),
    (19, 204, None),
    (20, 251, Some(4.39)),
    (23, 211, None),
    (24, 253, Some(4.12)),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_copied_numbers_agree_with_each_other() {
        for code in &CODES {
            let nodes = node_points().zip(code.main_nodes).find(|it| it.0 == code.operating_db);
            let reduction = 100.0 * (1.0 - nodes.unwrap().1 / code.tree_nodes as f64);
            assert_eq!(reduction.round(), code.reduction_percent);
        }
        let k = |id: u32| TREE.iter().find(|it| it.0 == id).map(|it| it.1);
        for (id, own, _) in TREE {
            assert!(
                k(2 * id + 1).zip(k(2 * id + 2)).is_none_or(|(left, right)| left + right == own)
            );
        }
        assert!(success().iter().all(|(_, rates)| rates.len() == SUCCESS_POINTS));
    }
}
