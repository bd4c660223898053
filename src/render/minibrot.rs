//! Finds the minibrot in a view, and the settings that frame it.

use super::Renderer;
use crate::engine::number::{Decimal, FloatExp};
use crate::engine::{Nucleus, Set, lowest_minibrot};
use crate::settings::Choice::Given;
use crate::settings::{Settings, parse};
use crate::support::error::{Error, Result};

/// The zoom that shows a minibrot of size 1, with room around its nucleus.
const FRAMING_ZOOM: f64 = 0.75;

/// A small copy of the Mandelbrot set.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Minibrot {
    /// The number of iterations after which the orbit of the minibrot's nucleus is back at 0.
    pub period: usize,
    /// The minibrot's size, where the whole set's is 1. This is text, since it may be too small for an `f64`.
    pub size: String,
    /// Settings with the minibrot's nucleus as their `center`, and a `zoom` that frames it.
    pub view: Settings,
}

impl Renderer {
    /// Finds the minibrot of lowest period whose nucleus is in the view of `settings`.
    ///
    /// It is an error if there is none, or if the set is not the Mandelbrot set. The search is
    /// bounded, and ends at a period of 20 million.
    ///
    /// ```
    /// let found = julia::Renderer::new()?.find_minibrot(&julia::Settings::default())?;
    /// assert_eq!((found.period, found.size.as_str()), (3, "0.01903552"));
    /// assert_eq!(found.view.get("zoom").as_deref(), Some("39.4"));
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn find_minibrot(&self, settings: &Settings) -> Result<Minibrot> {
        let view = settings.outline()?.view();
        if view.formula.set != Set::Mandelbrot {
            let set = settings.get("set").unwrap_or_default();
            return Err(Error::Failed(format!(
                "minibrots can be found only in the Mandelbrot set, and this is {set}"
            )));
        }
        let Nucleus {
            period,
            center,
            size,
        } = lowest_minibrot(&view, &self.context)?;
        let zoom = Decimal::rounded(FloatExp::from(FRAMING_ZOOM) / size, 4);
        let zoom = parse::zoom(&zoom.to_string()).map_err(|_| {
            Error::Failed(format!(
                "the minibrot of period {period} needs a zoom of {zoom}, which is past the limit"
            ))
        })?;
        Ok(Minibrot {
            period,
            size: Decimal::rounded(size, 7).to_string(),
            view: Settings {
                center: Given(center),
                zoom: Given(zoom),
                ..Settings::default()
            },
        })
    }
}
