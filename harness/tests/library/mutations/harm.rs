//! How much each slip matters that the default audit may miss.

/// The generator, the slip, and what it does to the law.
pub(super) const HARM: &[(&str, &str, &str)] = &[
    (
        "switching",
        "stores an edge as u << 16 | v",
        "Little. Beyond 65,536 nodes an edge shares its key with one other pair, so on 100,000 edges about one \
         pair in 400,000 is barred at any time.",
    ),
    (
        "switching",
        "makes at most a million steps",
        "Much, but only beyond several hundred thousand edges. On 100,000 it is ten steps an edge, and an edge is \
         never picked with a chance of 2 in a billion.",
    ),
    (
        "switching",
        "makes 200 steps for each row and column",
        "Little on a sparse table. With k edges in each row and column it is 400/k steps an edge, which is too few \
         once k is in the hundreds.",
    ),
    (
        "curveball",
        "shuffles only the first 64 columns of a trade",
        "Little. Other trades move the rest, so only rows with over 64 columns to trade mix more slowly.",
    ),
    (
        "stub matching",
        "after 100 restarts, pairs again only the stubs that clash",
        "As much as redrawing clashes, wherever a pairing is simple less than once in 100 attempts.",
    ),
    (
        "configuration model",
        "exchanges each stub with any stub",
        "Little. Reading the stubs in pairs hides most of it: the total variation is 0.003 to 0.005 on 4 to 8 stubs.",
    ),
    (
        "hypergeometric table",
        "uses a rounded normal above a variance of 25",
        "Little. The mean is right, the variance is 1/12 too large, and only the skewness is lost.",
    ),
    (
        "hypergeometric table",
        "keeps the logarithms of factorials in float32",
        "Little below a total of 10,000, where a chance is off by under 1%. At a total of a million the variance of a \
         cell is about a fifth too small.",
    ),
    (
        "hypergeometric table",
        "searches at most 100 values on each side of the mode",
        "Much, but only for a cell whose standard deviation is above about 40, which takes a total of 25,000 or more.",
    ),
    (
        "G(n,p) by skips",
        "uses −p for log(1 − p) below p = 0.01",
        "Little. The chance of an edge is too low by a share of p/2, which is at most 0.5%.",
    ),
    (
        "G(n,p) by skips",
        "has room for the mean number of edges and 10% more",
        "Little. It cuts short at most about 1 draw in 150, when the mean is near 160 edges.",
    ),
    (
        "Aldous–Broder walk",
        "stops after 10 steps for each node",
        "Hardly at all. One node in 22,000 is left over, and it hangs from nearly the law that it should.",
    ),
];
