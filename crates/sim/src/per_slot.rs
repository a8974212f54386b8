//! State that each frame in flight has a copy of.

use std::ops::{Index, IndexMut};

/// With `ALONE` there is one frame, so its state is at a fixed place and needs no look-up.
pub(crate) struct PerSlot<T, const ALONE: bool> {
    only: T,
    each: Vec<T>,
}

impl<T: Clone, const ALONE: bool> PerSlot<T, ALONE> {
    pub fn new(state: T, slots: usize) -> Self {
        Self { each: vec![state.clone(); if ALONE { 0 } else { slots }], only: state }
    }
}

impl<T, const ALONE: bool> Index<usize> for PerSlot<T, ALONE> {
    type Output = T;

    #[inline(always)]
    fn index(&self, slot: usize) -> &T {
        if ALONE { &self.only } else { &self.each[slot] }
    }
}

impl<T, const ALONE: bool> IndexMut<usize> for PerSlot<T, ALONE> {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut T {
        if ALONE { &mut self.only } else { &mut self.each[slot] }
    }
}
