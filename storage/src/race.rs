//! Waiting for whichever of two things happens first.

use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

/// The slower is dropped. If both are ready, `first` wins and `second` goes no further.
pub(crate) async fn race<T>(first: impl Future<Output = T>, second: impl Future<Output = T>) -> T {
    let (mut first, mut second) = (pin!(first), pin!(second));
    poll_fn(|context| match first.as_mut().poll(context) {
        Poll::Pending => second.as_mut().poll(context),
        ready @ Poll::Ready(_) => ready,
    })
    .await
}
