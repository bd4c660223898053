//! Words that must not be taken for a mere title or label, because they change what a file means.

/// CSS's names of colours. They are not read, so a list that has one among its colours is refused.
const CSS_COLORS: &str = "\
    aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue \
    blueviolet brown burlywood cadetblue chartreuse chocolate coral cornflowerblue cornsilk \
    crimson cyan darkblue darkcyan darkgoldenrod darkgray darkgreen darkkhaki darkmagenta \
    darkolivegreen darkorange darkorchid darkred darksalmon darkseagreen darkslateblue \
    darkslategray darkturquoise darkviolet deeppink deepskyblue dimgray dodgerblue firebrick \
    floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green greenyellow \
    honeydew hotpink indianred indigo ivory khaki lavender lavenderblush lawngreen lemonchiffon \
    lightblue lightcoral lightcyan lightgoldenrodyellow lightgray lightgreen lightpink \
    lightsalmon lightseagreen lightskyblue lightslategray lightsteelblue lightyellow lime \
    limegreen linen magenta maroon mediumaquamarine mediumblue mediumorchid mediumpurple \
    mediumseagreen mediumslateblue mediumspringgreen mediumturquoise mediumvioletred \
    midnightblue mintcream mistyrose moccasin navajowhite navy oldlace olive olivedrab orange \
    orangered orchid palegoldenrod palegreen paleturquoise palevioletred papayawhip peachpuff \
    peru pink plum powderblue purple rebeccapurple red rosybrown royalblue saddlebrown salmon \
    sandybrown seagreen seashell sienna silver skyblue slateblue slategray snow springgreen \
    steelblue tan teal thistle tomato transparent turquoise violet wheat white whitesmoke yellow \
    yellowgreen";

/// Ways to describe a colour other than by red, green and blue.
const OTHER_MODELS: &str =
    "cmy cmyk hcl hls hsb hsl hsla hsv hsva hwb lab lch luv oklab oklch xyz ycbcr yuv";

/// The names of the components of [`OTHER_MODELS`], as a table's heading has them.
const OTHER_COMPONENTS: &str = "a b c cb cr h k l m s u v x y z \
    black brightness chroma cyan hue light lightness luminance magenta sat saturation val value yellow";

/// Red, green and blue, as a heading has them in English, German, French, Spanish, Italian, Portuguese and Dutch.
const REDS: &str = "r red rot rouge rojo rosso vermelho rood";
const GREENS: &str = "g green grün gruen vert verde groen";
const BLUES: &str = "b blue blau bleu azul blu blauw";

/// The names of a column that says where on the palette each colour lies.
const POSITIONS: &str = "offset pos position scalar stop t x";

/// English words of five letters or more that have only hex digits.
const ENGLISH_IN_HEX_DIGITS: &str =
    "accede added beaded bedded decade decaf deface defaced efface effaced facade faded";

fn is_in(list: &str, word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    // The first test is far quicker, and most words fail it.
    list.contains(&word) && list.split(' ').any(|name| name == word)
}

pub fn is_css_color(word: &str) -> bool {
    is_in(CSS_COLORS, &word.to_lowercase().replace("grey", "gray"))
}

pub fn is_other_model(word: &str) -> bool {
    is_in(OTHER_MODELS, word)
}

pub fn is_other_component(word: &str) -> bool {
    is_in(OTHER_COMPONENTS, word)
}

pub fn is_red(word: &str) -> bool {
    is_in(REDS, word)
}

pub fn is_green(word: &str) -> bool {
    is_in(GREENS, word)
}

pub fn is_blue(word: &str) -> bool {
    is_in(BLUES, word)
}

pub fn is_position(word: &str) -> bool {
    is_in(POSITIONS, word)
}

pub fn is_english_in_hex_digits(word: &str) -> bool {
    is_in(ENGLISH_IN_HEX_DIGITS, word)
}

/// Whether a word is a short hex colour that is also the likely start of a comment.
pub fn may_start_comment(word: &str) -> bool {
    is_in("#add #bad", word)
}
