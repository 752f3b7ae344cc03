use crate::inputs::{texts, with_text};
use latsize::limits::MAX_DIGITS;
use latsize::{Body, ErrorKind, Number, Numbers, Ratio};

#[test]
fn text_is_read_exactly() {
    let cases = [
        ("0.1", "1/10"),
        ("-.05", "-1/20"),
        ("3.", "3"),
        ("+6/-4", "-3/2"),
        ("1.5e-3", "3/2000"),
        (" 2E+20 ", "200000000000000000000"),
    ];
    for (text, value) in cases {
        assert_eq!(text.parse::<Number>().unwrap().to_string(), value);
    }
}

#[test]
fn bad_text_names_its_entry() {
    let long = "9".repeat(MAX_DIGITS + 1);
    let cases = [
        (ErrorKind::MalformedText, &["", "-", ".", "1e", "1.2.3", "0x10", "1_000", "--1", "1/2/3", "1.5/2", "e5"][..]),
        (ErrorKind::TooLarge, &["1e999999999", "1e-999999999", "1e99999999999999999999", &long]),
        (ErrorKind::ZeroDenominator, &["1/0"]),
        (ErrorKind::NotFinite, &["NaN", "-inf"]),
    ];
    for (kind, text) in cases.into_iter().flat_map(|(kind, all)| all.iter().map(move |text| (kind, *text))) {
        let error = Body::from_points(2, Numbers::Text(&["0", "0", "1", text])).unwrap_err();
        assert_eq!((error.kind(), error.row()), (kind, Some(1)), "{text}");
        assert!(error.to_string().starts_with("row 2, entry 2: "), "{error}");
    }
}

#[test]
fn the_longest_numbers_are_answered() {
    let long = "7".repeat(MAX_DIGITS);
    let triangle =
        with_text(["0", "0", &long, "0", "0", &format!("1/{long}")], |text| Body::from_points(2, text)).unwrap();
    assert_eq!(texts(&triangle.smallest_box().unwrap().widths), [format!("1/{long}"), long]);
}

#[test]
fn a_double_is_the_exact_number_that_it_is() {
    let segment = |points| Body::from_points(1, points).unwrap().width().unwrap().width;
    assert_eq!(segment(Numbers::Doubles(&[0.0, 0.1])).to_string(), "3602879701896397/36028797018963968");
    assert_eq!(segment(Numbers::Doubles(&[-5e-324, 5e-324])).to_f64(), 1e-323);
    let extremes = [Ratio { num: i64::MIN, den: -1 }, Ratio { num: 1, den: 2 }];
    assert_eq!(segment(Numbers::Fractions(&extremes)).to_string(), "18446744073709551615/2");
}
