package org.shica.study.report.internal.maps;

import java.util.List;

/** Flattens sensors around the vertex of the sphere that fits them, keeping their distances from it along the scalp. */
final class HeadProjection {
    /** Where the outermost sensors are drawn, as a part of the head's radius. */
    private static final double RIM = 0.93;

    private static final int ROUNDS = 100;

    private HeadProjection() {}

    /** Takes places as right, front and up in any unit, and returns their x and their y inside the unit circle. */
    static double[][] flatten(List<double[]> places) {
        double[] centre = centreOf(places);
        double[][] flat = new double[2][places.size()];
        double widest = Math.PI / 2;
        for (int k = 0; k < places.size(); k++) {
            double[] ray = minus(places.get(k), centre);
            double fromVertex = Math.atan2(Math.hypot(ray[0], ray[1]), ray[2]);
            double azimuth = Math.atan2(ray[1], ray[0]);
            flat[0][k] = fromVertex * Math.cos(azimuth);
            flat[1][k] = fromVertex * Math.sin(azimuth);
            widest = Math.max(widest, fromVertex);
        }
        for (double[] axis : flat) {
            for (int k = 0; k < axis.length; k++) {
                axis[k] *= RIM / widest;
            }
        }
        return flat;
    }

    /** Iterates the least-squares condition: the centre is the mean place, less the mean radius along the mean ray. */
    private static double[] centreOf(List<double[]> places) {
        double[] centre = new double[3];
        for (int round = 0; round < ROUNDS; round++) {
            double[] offset = new double[3];
            double[] direction = new double[3];
            double radius = 0;
            for (double[] place : places) {
                double[] ray = minus(place, centre);
                double length = Math.sqrt(ray[0] * ray[0] + ray[1] * ray[1] + ray[2] * ray[2]);
                radius += length / places.size();
                for (int axis = 0; axis < 3; axis++) {
                    offset[axis] += ray[axis];
                    direction[axis] += ray[axis] / length;
                }
            }
            for (int axis = 0; axis < 3; axis++) {
                centre[axis] += (offset[axis] - radius * direction[axis]) / places.size();
            }
        }
        return centre;
    }

    private static double[] minus(double[] place, double[] centre) {
        return new double[] {place[0] - centre[0], place[1] - centre[1], place[2] - centre[2]};
    }
}
