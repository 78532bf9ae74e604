package org.shica.internal.arithmetic.linalg;

import java.util.Arrays;

/** The Hungarian method, by shortest augmenting paths. */
public final class Assignment {
    private final double[][] cost;
    private final int size;
    private final double[] rowPrice;
    private final double[] columnPrice;

    /** The row that holds each column, or −1. The extra last column is where each search starts. */
    private final int[] holder;

    private Assignment(double[][] cost) {
        this.cost = cost;
        size = cost.length;
        rowPrice = new double[size];
        columnPrice = new double[size + 1];
        holder = new int[size + 1];
        Arrays.fill(holder, -1);
    }

    /** Returns each row's column in the one-to-one pairing of least total cost. The costs are square and finite. */
    public static int[] cheapest(double[][] cost) {
        Assignment assignment = new Assignment(cost);
        for (int row = 0; row < cost.length; row++) {
            assignment.place(row);
        }
        int[] columns = new int[cost.length];
        for (int column = 0; column < cost.length; column++) {
            columns[assignment.holder[column]] = column;
        }
        return columns;
    }

    private void place(int row) {
        double[] slack = new double[size];
        Arrays.fill(slack, Double.POSITIVE_INFINITY);
        int[] previous = new int[size];
        boolean[] reached = new boolean[size + 1];
        int column = size;
        holder[column] = row;
        while (holder[column] >= 0) {
            reached[column] = true;
            column = nearest(column, slack, previous, reached);
            reprice(slack[column], slack, reached);
        }
        for (; column != size; column = previous[column]) {
            holder[column] = holder[previous[column]];
        }
    }

    private int nearest(int from, double[] slack, int[] previous, boolean[] reached) {
        int row = holder[from];
        int nearest = -1;
        for (int column = 0; column < size; column++) {
            if (!reached[column]) {
                double reduced = cost[row][column] - rowPrice[row] - columnPrice[column];
                if (reduced < slack[column]) {
                    slack[column] = reduced;
                    previous[column] = from;
                }
                nearest = nearest < 0 || slack[column] < slack[nearest] ? column : nearest;
            }
        }
        return nearest;
    }

    private void reprice(double change, double[] slack, boolean[] reached) {
        for (int column = 0; column <= size; column++) {
            if (reached[column]) {
                rowPrice[holder[column]] += change;
                columnPrice[column] -= change;
            } else {
                slack[column] -= change;
            }
        }
    }
}
