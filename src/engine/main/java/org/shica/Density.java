package org.shica;

/** The density that ShICA-ML assumes for each shared component. */
public enum Density {
    /** The paper's fixed super-Gaussian mixture, ½ N(0, ½) + ½ N(0, 3/2). */
    PAPER,
    /** A small Gaussian mixture learned for each component: for sub-Gaussian and skewed sources too. */
    ADAPTIVE
}
