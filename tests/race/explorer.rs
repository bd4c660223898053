//! The explorer's page, which tests/browser/frame-time.js times from the inside.

use crate::common::{FRACTALS, Folder, project, run};

pub fn race() {
    if !project("tests/browser/node_modules").exists() {
        return println!("\nskipped: the explorer needs chromium, and `npm ci` in tests/browser");
    }
    let folder = Folder::new();
    let mut page = folder.command("node", "");
    page.arg(project("tests/browser/frame-time.js"))
        .env("FRACTALS", FRACTALS);
    print!("{}", run(&mut page).ok().text());
}
