//! A simulator, an audit and a conformance kit for repeated allocation mechanisms.
