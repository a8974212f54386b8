//! Colours and markers. The colours are Okabe and Ito's and Paul Tol's, which stay apart under
//! the common kinds of colour blindness; markers tell series apart in grey too.

pub use plotters::style::RGBColor as Colour;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    None,
    /// A small point, for clouds of them.
    Dot,
    Circle,
    Square,
    Triangle,
    Wedge,
    Diamond,
    Cross,
    /// A wide empty circle, to point at another series' marker.
    Ring,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dash {
    /// No line.
    None,
    Solid,
    Dashed,
    Dotted,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Style {
    pub colour: Colour,
    pub marker: Marker,
    pub dash: Dash,
}

const fn solid(rgb: u32, marker: Marker) -> Style {
    let [_, red, green, blue] = rgb.to_be_bytes();
    Style { colour: Colour(red, green, blue), marker, dash: Dash::Solid }
}

const SHIPPED: [(&str, Style); 8] = [
    ("sc", solid(0x8c8c8c, Marker::Cross)),
    ("ssc", solid(0x56b4e9, Marker::Wedge)),
    ("fast-ssc", solid(0x222222, Marker::Square)),
    ("spec-sc", solid(0xd55e00, Marker::Circle)),
    ("spec-sc-race", solid(0xe69f00, Marker::Triangle)),
    ("spec-sc-margin", solid(0xcc79a7, Marker::Wedge)),
    ("syndrome", solid(0x0072b2, Marker::Diamond)),
    ("spec-nodes", solid(0x009e73, Marker::Circle)),
];

const OTHERS: [Style; 9] = [
    solid(0x332288, Marker::Circle),
    solid(0xcc6677, Marker::Square),
    solid(0x44aa99, Marker::Triangle),
    solid(0x999933, Marker::Diamond),
    solid(0x882255, Marker::Wedge),
    solid(0x6699cc, Marker::Cross),
    solid(0x117733, Marker::Square),
    solid(0xaa4499, Marker::Triangle),
    solid(0x661100, Marker::Diamond),
];

impl Style {
    /// For a legend's key to a dash or a marker, and for lines of reference.
    pub const NEUTRAL: Self = solid(0x555555, Marker::None);

    /// For a series that is not a schedule. The colours repeat after nine, with another dash.
    pub fn nth(index: usize) -> Self {
        let dash = [Dash::Solid, Dash::Dashed, Dash::Dotted][index / OTHERS.len() % 3];
        OTHERS[index % OTHERS.len()].dash(dash)
    }

    pub fn marker(self, marker: Marker) -> Self {
        Self { marker, ..self }
    }

    pub fn dash(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }
}

/// One style for each schedule of a document. The main shipped schedules have the same one in
/// every document.
#[derive(Debug, Clone, Default)]
pub struct Palette {
    others: Vec<String>,
}

fn shipped(name: &str) -> Option<Style> {
    SHIPPED.iter().find(|(known, _)| *known == name).map(|(_, style)| *style)
}

impl Palette {
    pub fn new<S: AsRef<str>>(schedules: impl IntoIterator<Item = S>) -> Self {
        let mut others: Vec<String> = schedules.into_iter().map(|it| it.as_ref().into()).collect();
        others.retain(|name| shipped(name).is_none());
        others.sort();
        others.dedup();
        Self { others }
    }

    pub fn style(&self, schedule: &str) -> Style {
        let place = || self.others.iter().position(|name| name == schedule);
        // The first three colours are too like those of shipped schedules.
        shipped(schedule).unwrap_or_else(|| Style::nth(3 + place().unwrap_or(self.others.len())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_schedule_keeps_its_colour_in_any_order_and_shares_it_with_none() {
        let names = ["b", "spec-sc", "a", "fast-ssc", "c"];
        let (forward, backward) = (Palette::new(names), Palette::new(names.iter().rev()));
        for name in names {
            assert_eq!(forward.style(name), backward.style(name));
            let alike = names.iter().filter(|it| forward.style(it) == forward.style(name));
            assert_eq!(alike.count(), 1);
        }
        assert_eq!(Palette::new(["spec-sc"]).style("spec-sc"), forward.style("spec-sc"));
    }
}
