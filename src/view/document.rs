//! Puts markup, style, script and data into one HTML file.

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

const MARKUP: &str = include_str!("page/page.html");
const STYLES: [&str; 4] = [
    include_str!("page/theme.css"),
    include_str!("page/page.css"),
    include_str!("page/panel.css"),
    include_str!("page/media.css"),
];

/// Each module stands after those that it imports. An import takes one line, and no two modules
/// declare the same name.
const MODULES: [&str; 21] = [
    include_str!("page/dom.js"),
    include_str!("page/data.js"),
    include_str!("page/format.js"),
    include_str!("page/series.js"),
    include_str!("page/stations.js"),
    include_str!("page/state.js"),
    include_str!("page/theme.js"),
    include_str!("page/surface.js"),
    include_str!("page/gestures.js"),
    include_str!("page/camera.js"),
    include_str!("page/navigation.js"),
    include_str!("page/plan-drawing.js"),
    include_str!("page/plan.js"),
    include_str!("page/bands.js"),
    include_str!("page/diagrams.js"),
    include_str!("page/table.js"),
    include_str!("page/elements.js"),
    include_str!("page/segments.js"),
    include_str!("page/findings.js"),
    include_str!("page/readout.js"),
    include_str!("page/main.js"),
];

/// The page around `json`, which is the only place that users' text goes.
pub(super) fn assemble(json: &str) -> String {
    let style = with_plain_line_ends(STYLES.iter().flat_map(|style| style.lines()));
    // Joined, the modules share one scope, and need no imports.
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let script = with_plain_line_ends(lines.filter(|line| !line.starts_with("import ")));
    let policy = security_policy(&script, &style);
    let head = format!(
        "<meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\" />\n\
         <style>{style}</style>"
    );
    // With no `<`, no name can end the element or open a comment.
    let data = json.replace('<', "\\u003c");
    let body = format!(
        "<script type=\"application/json\" id=\"data\">{data}</script>\n\
         <script type=\"module\">{script}</script>"
    );
    MARKUP
        .replacen("<!-- policy and style -->", &head, 1)
        .replacen("<!-- data and script -->", &body, 1)
}

/// Browsers hash text with plain line ends, whatever a checkout has.
fn with_plain_line_ends<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.flat_map(|line| [line, "\n"]).collect()
}

/// Lets the page use its own script and style, and load nothing.
fn security_policy(script: &str, style: &str) -> String {
    format!(
        "default-src 'none'; script-src {}; style-src {}; img-src data:; base-uri 'none'; \
         form-action 'none'; require-trusted-types-for 'script'",
        hash(script),
        hash(style),
    )
}

fn hash(text: &str) -> String {
    format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(text)))
}
