//! The report as one page that needs nothing but a browser.

pub(crate) mod page;
