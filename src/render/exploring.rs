//! What the explorer's server needs besides the public API.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use super::mirror;
use super::renderer::{Renderer, Window};
use crate::format::Format;
use crate::paint::{Mapping, Palette, Scaling};
use crate::settings::Choice::{Auto, Given};
use crate::settings::{Intent, Scene, Settings, location, parse};
use crate::support::budget::Budget;
pub use crate::support::budget::Charge;
use crate::support::error::{Error, Result};

/// The number of reference orbits that are kept beside the latest.
const KEPT_REFERENCES: usize = 15;

/// The bytes that a thread needs while it draws: its batch, its tile of counts, and the bands that wait.
const THREAD_BYTES: usize = 8 << 20;

/// The furthest that a window may be from its picture, in pixels.
const FURTHEST_WINDOW: i64 = 1_000_000;

/// The same renderer, but it and its clones together stay within a budget of bytes.
pub fn within(mut renderer: Renderer, bytes: usize) -> Renderer {
    let budget = Budget::new(bytes);
    budget.add_keeper(Arc::downgrade(&renderer.cache) as _);
    renderer.context = renderer.context.with_budget(budget, KEPT_REFERENCES);
    let threads = &mut renderer.context.hardware.threads;
    *threads = (*threads).min(bytes / 2 / THREAD_BYTES).max(1);
    renderer
}

/// Reserves bytes of the renderer's budget. `None` if other work has taken too much of it.
pub fn reserve(renderer: &Renderer, bytes: usize) -> Option<Charge> {
    let mut charge = Charge::empty(&renderer.context.budget);
    charge.grow(bytes).then_some(charge)
}

/// Waits until the budget has room for drawing a scene, or the monitor is cancelled.
pub fn room_to_draw(renderer: &Renderer, scene: &Scene) -> Result<Charge> {
    let [width, height] = scene.size();
    let mirrored = (3 * width * height / 2).min(mirror::MAX_BYTES);
    let bytes = renderer.context.hardware.threads * THREAD_BYTES + mirrored;
    loop {
        if let Some(charge) = reserve(renderer, bytes) {
            return Ok(charge);
        }
        std::thread::sleep(Duration::from_millis(10));
        renderer.context.monitor.check()?;
    }
}

/// The same renderer, but it keeps its latest counts, and paints them again where it can.
pub fn keeping_counts(mut renderer: Renderer) -> Renderer {
    renderer.keeps_counts = true;
    renderer
}

/// The settings in the bytes of any file that [`Settings::open`] reads, or else the palette in them.
pub fn from_location(bytes: &[u8]) -> std::result::Result<Settings, String> {
    match location::read(&mut &*bytes, &Settings::default()) {
        Err(cause) if cause == location::UNKNOWN_KIND => from_map(bytes)
            .map_err(|why| format!("it is no PNG or location, and as a palette: {why}")),
        read => read,
    }
}

/// The scene of these settings, as far as it is known without a look at their view. It cannot be drawn.
pub fn outline(settings: &Settings) -> Result<Scene> {
    settings.outline()
}

/// The size of what these settings would write, without a look at their view.
pub fn size_of(settings: &Settings) -> Result<[usize; 2]> {
    Ok(settings.outline()?.size())
}

/// The settings with numbers in place of an automatic stretch, since their text cannot say `auto`.
pub fn with_chosen_stretch(renderer: &Renderer, mut settings: Settings) -> Result<Settings> {
    if settings.stretch == Auto {
        settings.stretch = Given(settings.chosen_stretch(renderer, &settings.outline()?)?);
    }
    Ok(settings)
}

/// The settings with the zoom that they mean on a screen of this size.
pub fn on_screen(mut settings: Settings, size: [usize; 2]) -> Settings {
    if let Some(zoom) = settings.zoom_for(size) {
        settings.zoom = Given(zoom);
        settings.zoom_sets_height = false;
    }
    settings
}

/// Writes a PPM of a rectangle of a scene's pixels. It may lie beside the picture.
pub fn write_window(
    renderer: &Renderer,
    scene: &Scene,
    [left, top, width, height]: [i64; 4],
    out: &mut dyn Write,
) -> Result<()> {
    let is_near = |shift: i64| (-FURTHEST_WINDOW..=FURTHEST_WINDOW).contains(&shift);
    let fits = |pixels: i64, most: usize| (1..=most as i64).contains(&pixels);
    let is_beside = is_near(left) && is_near(top);
    let is_no_larger = fits(width, scene.width) && fits(height, scene.rows.len());
    if scene.axes || !is_beside || !is_no_larger {
        let reason = "expected LEFT,TOP,WIDTH,HEIGHT, near a picture without axes and no larger";
        let value = format!("{left},{top},{width},{height}");
        return Err(Error::setting("window", value, reason));
    }
    let window = Window {
        shift: [left, top],
        size: [width as usize, height as usize],
    };
    renderer.write_window(scene, window, Format::Ppm, out)
}

/// The settings as text, checked and completed, except for those that only a look at the view could
/// choose. A last line has the palette's `own-mapping`.
pub fn checked(renderer: &Renderer, settings: &Settings) -> Result<String> {
    let mut scene = settings.outline()?;
    scene.stretch = settings.chosen_stretch(renderer, &scene)?;
    let mut complete = scene.settings();
    if !settings.color_curve.is_given() {
        complete.reopen("color-curve");
    }
    let mut automatic = String::new();
    for name in Intent::NAMES {
        if settings.get(name).is_none() {
            complete.reopen(name);
            if let Some(value) = settings.stated_intent().spelling(name) {
                automatic += &format!("{name}={value}\n");
            }
        }
    }
    let own_mapping = scene.palette.own_mapping().name();
    Ok(format!("{complete}{automatic}own-mapping={own_mapping}\n"))
}

/// The scene of `settings` as text, and a line with the `pivot`: the position on the palette whose colour
/// stays when the scale changes.
pub fn surveyed(renderer: &Renderer, settings: &Settings) -> Result<String> {
    let scene = renderer.resolve(settings)?;
    let pivot = if scene.mapping == Mapping::Fitted {
        0.0 // it needs no survey
    } else {
        scene
            .fit(&renderer.quantiles(&scene, settings.open_intent())?)
            .pivot
    };
    Ok(format!("{scene}pivot={pivot}\n"))
}

/// The text of [`surveyed`], and what the page needs to adjust the colours: the `auto-scale` and the
/// `auto-offset` that they have with no adjustment, and the palette's `own-mapping`.
pub fn fitted(renderer: &Renderer, settings: &Settings) -> Result<String> {
    let surveyed = surveyed(renderer, settings)?;
    let mut unadjusted = settings.clone();
    unadjusted.reopen("color-scale");
    unadjusted.reopen("color-offset");
    let automatic = renderer.resolve(&unadjusted)?;
    let Scaling { scale, offset } = automatic.scaling();
    let own_mapping = automatic.palette.own_mapping().name();
    Ok(format!(
        "{surveyed}auto-scale={scale}\nauto-offset={offset}\nown-mapping={own_mapping}\n"
    ))
}

/// The names of the settings that have a number which was chosen automatically.
pub fn automatic_numbers(settings: &Settings) -> Vec<&'static str> {
    let stated = settings.stated_intent();
    Intent::NAMES
        .into_iter()
        .filter(|name| settings.get(name).is_some() && stated.spelling(name).is_some())
        .collect()
}

/// The cycles, from 0 to 1, by which `settings` shift an offset that they ask to be automatic.
pub fn automatic_shift(settings: &Settings) -> Option<f64> {
    let shift = settings.stated_intent().offset_shift?;
    (settings.color_offset == Auto).then(|| shift.rem_euclid(1.0))
}

/// A line for each named palette: the name, `=` and a list of its colours.
pub fn palettes() -> String {
    Palette::NAMES
        .into_iter()
        .map(|(name, palette)| format!("{name}={}\n", Palette::List(palette.swatches())))
        .collect()
}

/// Settings with the palette in the bytes of a file.
pub fn from_map(bytes: &[u8]) -> std::result::Result<Settings, String> {
    Ok(Settings {
        palette: Given(Palette::from_file(bytes)?),
        ..Settings::default()
    })
}

/// Reads a number in any spelling, and writes it in the standard one.
pub fn number(text: &str) -> std::result::Result<String, String> {
    let number = parse::decimal(text)?.ok_or("expected a number, such as 0.5 or 1e-20")?;
    Ok(number.to_string())
}
