//! Plots as SVG.

use maud::{Markup, html};

use super::axis_scale::Scale;
use super::document::printable;

/// The Okabe–Ito colours, which stay distinct for colour-blind readers.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const GUIDE: &str = "#4a5563";
const LEGEND_ROW: f64 = 18.0;

/// One axis of a plot.
#[derive(Clone, Debug)]
pub struct Axis {
    label: String,
    log: bool,
    whole: bool,
    includes: Vec<f64>,
}

impl Axis {
    /// A linear axis.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, whole: false, includes: Vec::new() }
    }

    /// A logarithmic axis. Values of 0 or less are drawn at its lower end.
    pub fn log(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }

    /// Has ticks only at whole numbers.
    #[must_use]
    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    /// Stretches the axis to cover `value`.
    #[must_use]
    pub fn including(mut self, value: f64) -> Self {
        self.includes.push(value);
        self
    }
}

#[derive(Clone, Debug)]
enum Mark {
    Points(Vec<(f64, f64)>),
    Line(Vec<(f64, f64)>),
    /// x, y and the half-length of the bar.
    ErrorBars(Vec<(f64, f64, f64)>),
    /// From x, to x, and the height.
    Bars(Vec<(f64, f64, f64)>),
    Band(f64, f64),
    /// x, and the lower and upper y.
    Ribbon(Vec<(f64, f64, f64)>),
    Level(f64),
    Marker(f64),
}

/// Series over two axes. Each series takes the next colour; an empty label keeps it out of the legend.
#[derive(Clone, Debug)]
pub struct Plot {
    x: Axis,
    y: Axis,
    size: (f64, f64),
    series: Vec<(String, &'static str, Mark)>,
    colours_used: usize,
}

impl Plot {
    /// An empty plot, small enough to be read on a phone.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, size: (480.0, 270.0), series: Vec::new(), colours_used: 0 }
    }

    fn coloured(mut self, label: &str, mark: Mark) -> Self {
        self.series.push((label.into(), COLOURS[self.colours_used % COLOURS.len()], mark));
        self.colours_used += 1;
        self
    }

    fn guide(mut self, label: &str, mark: Mark) -> Self {
        self.series.push((label.into(), GUIDE, mark));
        self
    }

    /// Dots.
    #[must_use]
    pub fn points(self, label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.coloured(label, Mark::Points(points.into_iter().collect()))
    }

    /// A line through the points.
    #[must_use]
    pub fn line(self, label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.coloured(label, Mark::Line(points.into_iter().collect()))
    }

    /// Joined dots (x, y, e) with bars from y − e to y + e.
    #[must_use]
    pub fn error_bars(self, label: &str, points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        self.coloured(label, Mark::ErrorBars(points.into_iter().collect()))
    }

    /// A histogram of (from x, to x, height).
    #[must_use]
    pub fn bars(self, label: &str, bars: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        self.coloured(label, Mark::Bars(bars.into_iter().collect()))
    }

    /// A grey horizontal band.
    #[must_use]
    pub fn band(self, label: &str, low: f64, high: f64) -> Self {
        self.guide(label, Mark::Band(low, high))
    }

    /// A grey band through (x, low, high).
    #[must_use]
    pub fn ribbon(self, label: &str, ranges: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        self.guide(label, Mark::Ribbon(ranges.into_iter().collect()))
    }

    /// A dashed horizontal line.
    #[must_use]
    pub fn level(self, label: &str, y: f64) -> Self {
        self.guide(label, Mark::Level(y))
    }

    /// A dotted vertical line.
    #[must_use]
    pub fn marker(self, label: &str, x: f64) -> Self {
        self.guide(label, Mark::Marker(x))
    }

    /// The plot as a whole SVG image.
    pub fn svg(&self) -> String {
        let (legend, legend_height) = self.legend();
        let (width, height) = (self.size.0, self.size.1 + legend_height);
        let (left, right, top, bottom) = (76.0, width - 16.0, legend_height + 10.0, height - 46.0);
        let extent: Vec<(f64, f64)> = self.series.iter().flat_map(|(_, _, mark)| mark.extent()).collect();
        let x =
            Scale::new(self.x.log, extent.iter().map(|p| p.0).chain(self.x.includes.clone()), (left, right));
        let y =
            Scale::new(self.y.log, extent.iter().map(|p| p.1).chain(self.y.includes.clone()), (bottom, top));
        let title = format!("{} against {}", self.y.label, self.x.label);
        image(
            width,
            height,
            &title,
            html! {
                @for (value, label) in y.ticks() {
                    path d={ "M" (left) " " (y.pixel(value)) "H" (right) } stroke="#e9ecf0" {}
                    text x=(left - 7.0) y=(y.pixel(value)) dy="4" text-anchor="end" { (label) }
                }
                @for (value, label) in x.ticks().into_iter().filter(|tick| !self.x.whole || tick.0.fract() == 0.0) {
                    path d={ "M" (x.pixel(value)) " " (bottom) "v5" } stroke=(GUIDE) {}
                    text x=(x.pixel(value)) y=(bottom + 18.0) text-anchor="middle" { (label) }
                }
                path d={ "M" (left) " " (top) "V" (bottom) "H" (right) } fill="none" stroke=(GUIDE) {}
                text x=((left + right) / 2.0) y=(height - 8.0) text-anchor="middle" { (self.x.label) }
                text transform={ "translate(15 " ((top + bottom) / 2.0) ") rotate(-90)" } text-anchor="middle" { (self.y.label) }
                @for (_, colour, mark) in &self.series { "\n" (mark.draw(colour, &x, &y)) }
                "\n" (legend)
            },
        )
    }

    fn legend(&self) -> (Markup, f64) {
        let (mut x, mut y) = (76.0, 12.0);
        let mut entries = Vec::new();
        for (label, colour, mark) in self.series.iter().filter(|series| !series.0.is_empty()) {
            let short: String = label.chars().take(48).collect();
            let width = 40.0 + 7.2 * short.chars().count() as f64;
            if x + width > self.size.0 && x > 76.0 {
                (x, y) = (76.0, y + LEGEND_ROW);
            }
            entries.push(html! { g transform={ "translate(" (x) " " (y) ")" } { (mark.key(colour)) text x="24" y="4" { (short) } } });
            x += width;
        }
        (html! { @for entry in &entries { (entry) } }, if entries.is_empty() { 0.0 } else { y + 8.0 })
    }
}

impl Mark {
    /// Points that the axes must cover; NaN asks nothing of an axis.
    fn extent(&self) -> Vec<(f64, f64)> {
        match self {
            Self::Points(points) | Self::Line(points) => points.clone(),
            Self::ErrorBars(points) => {
                points.iter().flat_map(|&(x, y, e)| [(x, y - e), (x, y + e)]).collect()
            }
            Self::Bars(bars) => {
                bars.iter().flat_map(|&(from, to, height)| [(from, 0.0), (to, height)]).collect()
            }
            Self::Band(low, high) => vec![(f64::NAN, *low), (f64::NAN, *high)],
            Self::Ribbon(ranges) => ranges.iter().flat_map(|&(x, low, high)| [(x, low), (x, high)]).collect(),
            Self::Level(y) => vec![(f64::NAN, *y)],
            Self::Marker(x) => vec![(*x, f64::NAN)],
        }
    }

    fn draw(&self, colour: &str, x: &Scale, y: &Scale) -> Markup {
        let at = |&(u, v): &(f64, f64)| format!("{} {}", x.pixel(u), y.pixel(v));
        let dots = |points: &[(f64, f64)], size: u32| {
            let d: String = points.iter().map(|point| format!("M{}h0", at(point))).collect();
            html! { path d=(d) stroke=(colour) stroke-width=(size) stroke-linecap="round" {} }
        };
        let line = |points: &[(f64, f64)], dashes: Option<&str>| {
            let points = points.iter().map(at).collect::<Vec<_>>().join(" ");
            html! { polyline points=(points) fill="none" stroke=(colour) stroke-width="1.6" stroke-dasharray=[dashes] {} }
        };
        let block = |from: f64, to: f64, low: f64, high: f64| {
            format!("M{}H{}V{}H{}Z", at(&(from, low)), x.pixel(to), y.pixel(high), x.pixel(from))
        };
        let (least, most) = (f64::NEG_INFINITY, f64::INFINITY);
        match self {
            Self::Points(points) => dots(points, if points.len() > 300 { 3 } else { 6 }),
            Self::Line(points) if points.len() == 1 => dots(points, 8),
            Self::Line(points) => line(points, None),
            Self::ErrorBars(points) => {
                let centres: Vec<_> = points.iter().map(|&(u, v, _)| (u, v)).collect();
                let bars: String = points
                    .iter()
                    .map(|&(u, v, e)| format!("M{}V{}", at(&(u, v - e)), y.pixel(v + e)))
                    .collect();
                html! { (line(&centres, None)) path d=(bars) stroke=(colour) {} (dots(&centres, 6)) }
            }
            Self::Bars(bars) => {
                let d: String = bars.iter().map(|&(from, to, height)| block(from, to, 0.0, height)).collect();
                html! { path d=(d) fill=(colour) fill-opacity="0.55" stroke=(colour) {} }
            }
            Self::Band(low, high) => {
                html! { path d=(block(least, most, *low, *high)) fill=(colour) fill-opacity="0.14" {} }
            }
            Self::Ribbon(ranges) => {
                let outline =
                    ranges.iter().map(|r| (r.0, r.1)).chain(ranges.iter().rev().map(|r| (r.0, r.2)));
                let points = outline.map(|point| at(&point)).collect::<Vec<_>>().join(" ");
                html! { polygon points=(points) fill=(colour) fill-opacity="0.14" {} }
            }
            Self::Level(v) => line(&[(least, *v), (most, *v)], Some("6 4")),
            Self::Marker(u) => line(&[(*u, least), (*u, most)], Some("2 3")),
        }
    }

    fn key(&self, colour: &str) -> Markup {
        html! {
            @match self {
                Self::Points(_) | Self::ErrorBars(_) => circle cx="12" r="3.5" fill=(colour) {},
                Self::Line(_) => path d="M0 0h18" stroke=(colour) stroke-width="2.5" {},
                Self::Bars(_) => path d="M0 -5h18v10H0Z" fill=(colour) fill-opacity="0.55" {},
                Self::Band(..) | Self::Ribbon(_) => path d="M0 -5h18v10H0Z" fill=(colour) fill-opacity="0.14" {},
                Self::Level(_) => path d="M0 0h18" stroke=(colour) stroke-width="1.6" stroke-dasharray="6 4" {},
                Self::Marker(_) => path d="M12 -7v14" stroke=(colour) stroke-width="1.6" stroke-dasharray="2 3" {},
            }
        }
    }
}

/// A whole SVG image on white. The style of a page knows these colours, and changes them in dark mode.
pub(super) fn image(width: f64, height: f64, title: &str, content: Markup) -> String {
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" role="img" width=(width) height=(height)
            viewBox={ "0 0 " (width) " " (height) } font-family="sans-serif" font-size="13" fill="#1c2430" {
            title { (title) }
            rect width=(width) height=(height) fill="#fff" {}
            "\n" (content)
        }
    };
    printable(&svg.into_string(), true)
}
