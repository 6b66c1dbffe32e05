//! Statistics that know nothing of studies or regulations.

pub(crate) mod critical;
pub(crate) mod normality;
pub(crate) mod number;
pub(crate) mod regression;
pub(crate) mod rounding;
mod summary;
pub(crate) mod variance;

pub(crate) use summary::Summary;
