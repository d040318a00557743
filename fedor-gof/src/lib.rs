//! Kolmogorov-Smirnov, Anderson-Darling and chi-square tests of uniformity, on a sample or a sliding window.
