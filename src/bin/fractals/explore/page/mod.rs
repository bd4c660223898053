//! The page's files, which are built into the program. Start reading them at `main.js`.

/// Pairs the path at which each named file is served with the file's text.
macro_rules! files {
    ($($name:literal),* $(,)?) => { &[$((concat!("/", $name), include_str!($name))),*] };
}

/// The path and the text of each file of the page.
pub const FILES: &[(&str, &str)] = files![
    "index.html",
    "style.css",
    "icon.svg",
    "main.js",
    "explorer.js",
    "dom.js",
    "waiting.js",
    "model/address.js",
    "model/changes.js",
    "model/decimal.js",
    "model/entries.js",
    "model/gliding.js",
    "model/grid.js",
    "model/links.js",
    "model/names.js",
    "model/palette.js",
    "model/scaling.js",
    "model/server.js",
    "model/state.js",
    "model/stretch.js",
    "drawing/layers.js",
    "drawing/stage.js",
    "drawing/status.js",
    "controls/actions.js",
    "controls/colors.js",
    "controls/complaints.js",
    "controls/fields.js",
    "controls/files.js",
    "controls/flight.js",
    "controls/focus.js",
    "controls/gestures.js",
    "controls/hint.js",
    "controls/inset.js",
    "controls/notice.js",
    "controls/places.js",
    "controls/share.js",
    "controls/sheet.js",
];
