//! What the settings of all the analyses have in common.

/// The methods of a builder that each set one field, which is named after the arrow.
macro_rules! setters {
    ($($(#[$doc:meta])+ pub fn $name:ident($given:ident: $type:ty) => $($field:ident).+ = $value:expr;)+) => {$(
        $(#[$doc])+
        pub fn $name(mut self, $given: $type) -> Self {
            self.$($field).+ = $value;
            self
        }
    )+};
}
pub(crate) use setters;

/// `Default` for a builder, as its `new`.
macro_rules! default_is_new {
    ($builder:ty) => {
        impl Default for $builder {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}
pub(crate) use default_is_new;

/// The two settings that every analysis has, for a type with the field `driver`.
macro_rules! seed_and_progress {
    () => {
        /// Sets the seed, which gives the same draws on any number of threads.
        pub fn seed(self, seed: u64) -> Self {
            Self { driver: self.driver.with_seed(seed), ..self }
        }

        /// Tells `progress` how far the work is, and lets it cancel the work.
        pub fn progress(self, progress: std::sync::Arc<dyn $crate::Progress>) -> Self {
            Self { driver: self.driver.with_progress(progress), ..self }
        }
    };
}
pub(crate) use seed_and_progress;
