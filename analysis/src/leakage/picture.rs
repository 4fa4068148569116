//! The experiment as an SVG: the signer on the left, and the control beside it.

use super::Findings;
use super::pairs::BIN;
use crate::fit_test::Histogram;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;

const FONT: &str = "sans-serif";
const OBSERVED: [RGBColor; 2] = [RGBColor(86, 160, 211), RGBColor(230, 130, 50)];

type Points = Vec<(f64, f64)>;

/// Bars of what was observed, under a line of what should be.
struct Panel {
    title: String,
    axis: &'static str,
    legend: [&'static str; 2],
    width: f64,
    bars: Points,
    line: Points,
}

pub fn draw(path: &Path, title: &str, n: usize, columns: [&Findings; 2]) -> Result<(), Box<dyn Error>> {
    let root = SVGBackend::new(path, (1100, 900)).into_drawing_area();
    root.fill(&WHITE)?;
    let areas = root.titled(title, (FONT, 26))?.split_evenly((3, 2));
    for (column, (findings, who)) in columns.into_iter().zip(["Signer", "Control"]).enumerate() {
        let Findings { fit, scores } = findings;
        let pair_scores = Panel {
            title: format!("{who}: {} of {n} positions find their partner", scores.recovered),
            axis: "pair score, in standard deviations",
            legend: ["secret pairs", "all other pairs"],
            width: BIN,
            bars: shares(&scores.secret),
            line: shares(&scores.others),
        };
        let t = law(who, "t", "t, the weight of eV", &fit.t, 4);
        let j = law(who, "j", "j, the pairs with two zeros", &fit.j, 1);
        for (row, panel) in [t, j, pair_scores].iter().enumerate() {
            panel.draw(&areas[2 * row + column], OBSERVED[column])?;
        }
    }
    Ok(root.present()?)
}

fn shares(bins: &BTreeMap<i64, f64>) -> Points {
    let total: f64 = bins.values().sum();
    bins.iter().map(|(&bin, count)| (bin as f64 * BIN, 100.0 * count / total)).collect()
}

fn law(who: &str, name: &str, axis: &'static str, histogram: &Histogram, width: usize) -> Panel {
    let binned = |values: &[f64]| -> Points {
        let (total, middle) = (values.iter().sum::<f64>(), (width - 1) as f64 / 2.0);
        let bins = values
            .chunks(width)
            .enumerate()
            .map(|(i, bin)| ((i * width) as f64 + middle, 100.0 * bin.iter().sum::<f64>() / total));
        bins.filter(|&(_, share)| share > 1e-3).collect()
    };
    let p = histogram.p_value();
    let verdict = if p < 1e-9 { "p below 1e-9".into() } else { format!("p = {p:.2}") };
    let (bars, line) = (binned(&histogram.counts), binned(&histogram.ideal));
    Panel {
        title: format!("{who}: law of {name}, {verdict}"),
        axis,
        legend: ["observed", "ideal"],
        width: width as f64,
        bars,
        line,
    }
}

impl Panel {
    fn draw(
        &self,
        area: &DrawingArea<SVGBackend<'_>, Shift>,
        colour: RGBColor,
    ) -> Result<(), Box<dyn Error>> {
        let all = || self.bars.iter().chain(&self.line);
        let (left, right) =
            (all().map(|p| p.0).fold(f64::MAX, f64::min), all().map(|p| p.0).fold(f64::MIN, f64::max));
        let top = all().map(|p| p.1).fold(0.0, f64::max);
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, (FONT, 19))
            .margin(12)
            .x_label_area_size(42)
            .y_label_area_size(48)
            .build_cartesian_2d(left - self.width..right + self.width, 0.0..1.3 * top)?;
        let whole = |x: &f64| format!("{x:.0}");
        let mut mesh = chart.configure_mesh();
        mesh.disable_mesh().x_labels(8).y_labels(5).x_label_formatter(&whole).y_label_formatter(&whole);
        mesh.label_style((FONT, 15)).x_desc(self.axis).y_desc("percent").draw()?;

        let bar = |&(x, y): &(f64, f64)| {
            Rectangle::new([(x - self.width / 2.0, 0.0), (x + self.width / 2.0, y)], colour.filled())
        };
        let swatch = move |(x, y)| Rectangle::new([(x, y - 5), (x + 18, y + 5)], colour.filled());
        chart.draw_series(self.bars.iter().map(bar))?.label(self.legend[0]).legend(swatch);
        let stroke = |(x, y)| PathElement::new([(x, y), (x + 18, y)], BLACK.stroke_width(2));
        chart
            .draw_series(LineSeries::new(self.line.iter().copied(), BLACK.stroke_width(2)))?
            .label(self.legend[1])
            .legend(stroke);
        Ok(chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperRight)
            .label_font((FONT, 15))
            .draw()?)
    }
}
