//! The network and the locator that own their model.

use std::sync::Arc;

use chainage::{GlobalId, SharedLocator, SharedNetwork};

use super::straight;

fn handed_over<T: Clone + Send + Sync + 'static>(value: &T) -> T {
    let copy = value.clone();
    std::thread::spawn(move || copy).join().unwrap()
}

#[test]
fn a_locator_outlives_its_network_on_another_thread() {
    let shared = SharedNetwork::new(straight(&[(500.0, 1000.0)])).unwrap();
    let locator: SharedLocator = handed_over(&handed_over(&shared).locator(None).unwrap());
    drop(shared);
    let found = locator.locator().locate(620.0, -4.0).unwrap();
    assert_eq!((found.station, found.offset_right), (1120.0, 4.0));
    let posts = locator.network().posts();
    let measure = posts.measure(found.alignment.global_id, 620.0).unwrap();
    assert_eq!((measure.key, measure.past), ("km 1", 120.0));
}

#[test]
fn the_model_is_never_copied_and_is_let_go() {
    let model = Arc::new(straight(&[]));
    let shared = SharedNetwork::new(model.clone()).unwrap();
    assert!(std::ptr::eq(shared.clone().network().model(), &*model));
    shared.posts();
    assert!(shared.locator(Some("Other")).is_err());
    drop(shared);
    assert_eq!(Arc::strong_count(&model), 1);
}

#[test]
fn an_unsound_model_is_refused() {
    let mut model = straight(&[(500.0, 1000.0)]);
    model.alignments.clear();
    assert!(SharedNetwork::new(model).is_err());
}

#[test]
fn an_alignment_is_found_by_its_id() {
    let mut model = straight(&[]);
    let (id, other) = (model.alignments[0].global_id, GlobalId::from_name("Other"));
    model.alignment_mut(id).unwrap().start_station = Some(7.0);
    assert_eq!(model.alignment(id), Some(&model.alignments[0]));
    let network = model.network().unwrap();
    assert_eq!(network.centreline_of(id).unwrap().station(1.0), 8.0);
    assert!(model.alignment(other).is_none() && network.centreline_of(other).is_none());
}
