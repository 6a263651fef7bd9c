//! One suite for the proof layer, which runs against Impcore, JavaScripty and a rule file alike.

mod course;
mod falsehoods;
mod layouts;
mod marks;
mod slips;
