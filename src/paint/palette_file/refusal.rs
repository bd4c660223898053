//! How the readers of palettes refuse their input.

/// An error is a message that follows the name of the file or the option.
pub type Result<T> = std::result::Result<T, String>;

/// The end of a message about a file that may be in another format.
pub const SUPPORTED_FORMATS: &str = "A palette file has hex colours, or rows of red, green and blue \
    (.map, .gpl, JASC .pal, CSV), or is ImageJ's .lut of 768 bytes, or Kalles Fraktaler's .kfp or .kfr";
