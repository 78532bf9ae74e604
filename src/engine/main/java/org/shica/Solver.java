package org.shica;

/** How ShICA-ML maximises the likelihood. */
public enum Solver {
    /** Preconditioned L-BFGS on the loadings: tens of passes over the data. */
    LBFGS,
    /** The paper's generalised EM: hundreds to thousands of passes. */
    EM
}
