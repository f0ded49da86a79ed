//! A bar chart in SVG.
//!
//! An image cannot see the colours of the page that holds it, so the chart brings its own
//! background, light or dark as the reader's system prefers. Either is legible on any page.

use crate::table::figure;

const WIDTH: usize = 720;
const MARGIN: usize = 20;
const LINE: usize = 21;
/// Where the bars begin. Their names end just before.
const AXIS: usize = 210;
const LONGEST_BAR: f64 = 400.0;

const STYLE: &str = "
  text { font: 13px system-ui, 'Segoe UI', Helvetica, Arial, sans-serif; fill: #1f2328 }
  .bold { font-weight: 600 }
  .page { fill: #ffffff; stroke: #d1d9e0 }
  .ours { fill: #8e3a9d }
  .peer { fill: #aab2bb }
  @media (prefers-color-scheme: dark) {
    text { fill: #e6edf3 }
    .page { fill: #0d1117; stroke: #3d444d }
    .ours { fill: #d28be0 }
    .peer { fill: #59636e }
  }
";

/// One workload's bars, which share a scale that starts at zero.
pub struct Panel {
    pub title: String,
    pub bars: Vec<Bar>,
}

pub struct Bar {
    pub name: &'static str,
    pub rate: f64,
    pub ours: bool,
}

pub fn draw(panels: &[Panel]) -> String {
    let mut elements = Vec::new();
    let mut y = MARGIN / 2;
    for Panel { title, bars } in panels {
        y += LINE;
        elements.push(format!(r#"<text class="bold" x="{MARGIN}" y="{y}">{title}</text>"#));
        y += 3;
        let mut bars: Vec<_> = bars.iter().collect();
        bars.sort_by(|a, b| b.rate.total_cmp(&a.rate));
        for bar in &bars {
            y += LINE;
            elements.extend(draw_bar(bar, bars[0].rate, y));
        }
        y += LINE * 2 / 3;
    }
    let height = y + MARGIN / 3;
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img">
<title>Rates of murex and its peers in MB/s. Longer is faster, and each workload has its own scale.</title>
<style>{STYLE}</style>
<rect class="page" x="0.5" y="0.5" width="{}" height="{}" rx="6"/>
{}
</svg>
"#,
        WIDTH - 1,
        height - 1,
        elements.join("\n"),
    )
}

fn draw_bar(&Bar { name, rate, ours }: &Bar, fastest: f64, baseline: usize) -> [String; 3] {
    let length = ((LONGEST_BAR * rate / fastest).round() as usize).max(1);
    let (fill, weight) = if ours { ("ours", r#" class="bold""#) } else { ("peer", "") };
    let (before, top, after) = (AXIS - 8, baseline - 12, AXIS + length + 6);
    [
        format!(r#"<text{weight} x="{before}" y="{baseline}" text-anchor="end">{name}</text>"#),
        format!(r#"<rect class="{fill}" x="{AXIS}" y="{top}" width="{length}" height="15"/>"#),
        format!(r#"<text{weight} x="{after}" y="{baseline}">{} MB/s</text>"#, figure(rate)),
    ]
}
