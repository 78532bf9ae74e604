package org.shica.study.paper;

/**
 * One of the paper's findings, put to the test.
 *
 * @param experiment the name of the experiment that tests it
 * @param data what it was tested on: a simulation or a named recording
 * @param statement what the paper found
 * @param rule what must be measured for it to hold
 * @param measured the numbers that decide it
 * @param holds whether they meet the rule
 */
public record Claim(String experiment, String data, String statement, String rule, String measured, boolean holds) {}
