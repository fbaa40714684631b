//! What all other folders use: text and positions, paths, wording, causes, limits, progress and
//! YAML.

pub(crate) mod cancellation;
pub(crate) mod cause;
pub(crate) mod digits;
pub(crate) mod glob;
pub(crate) mod heap;
pub(crate) mod limits;
pub(crate) mod location;
pub(crate) mod lock;
pub(crate) mod monitor;
pub(crate) mod parallel;
pub(crate) mod paths;
pub(crate) mod platform;
pub(crate) mod position;
pub(crate) mod regex_dialect;
pub(crate) mod stack;
pub(crate) mod suggest;
pub(crate) mod text;
pub(crate) mod time;
pub(crate) mod uri;
pub(crate) mod whole_file;
pub(crate) mod wording;
pub(crate) mod yaml;
