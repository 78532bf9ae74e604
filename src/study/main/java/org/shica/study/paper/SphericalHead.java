package org.shica.study.paper;

import java.util.Arrays;

/**
 * A spherical conductor under a helmet of radial magnetometers. Lengths are in metres, from the sphere's centre.
 *
 * <p>Volume currents in a sphere add nothing to the radial field, so a dipole's is given by the Biot-Savart law alone,
 * and a radial dipole is silent.
 */
final class SphericalHead {
    static final int SENSORS = 102;

    private static final double HELMET_RADIUS = 0.11;
    private static final double SEARCH_RADIUS = 0.085;
    private static final double COARSE_STEP = 0.012;
    private static final double FINEST_STEP = 1e-6;
    private static final double[][] NORMALS = spiral();

    private SphericalHead() {}

    /** Returns the field at each sensor, in units of μ₀ / 4π. */
    static double[] field(double[] position, double[] moment) {
        double[] axis = cross(position, moment);
        double[] field = new double[SENSORS];
        for (int c = 0; c < SENSORS; c++) {
            double squared = HELMET_RADIUS * (HELMET_RADIUS - 2 * dot(NORMALS[c], position)) + dot(position, position);
            field[c] = dot(axis, NORMALS[c]) / (squared * Math.sqrt(squared));
        }
        return field;
    }

    /** Returns the position of the dipole that explains most of a map: the best of a grid, then of ever finer ones. */
    static double[] locate(double[] map) {
        double[] best = bestAround(map, new double[3], COARSE_STEP, (int) (SEARCH_RADIUS / COARSE_STEP));
        for (double step = COARSE_STEP / 2; step > FINEST_STEP; step /= 2) {
            best = bestAround(map, best, step, 2);
        }
        return best;
    }

    /** Returns a unit vector at right angles to a position. */
    static double[] tangent(double[] position) {
        double[] direction = cross(
                position,
                Math.abs(position[2]) > Math.abs(position[0]) ? new double[] {1, 0, 0} : new double[] {0, 0, 1});
        double length = Math.sqrt(dot(direction, direction));
        return Arrays.stream(direction).map(x -> x / length).toArray();
    }

    static double distance(double[] from, double[] to) {
        double[] between = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
        return Math.sqrt(dot(between, between));
    }

    private static double[] bestAround(double[] map, double[] centre, double step, int reach) {
        double[] best = centre;
        double most = -1;
        for (int i = -reach; i <= reach; i++) {
            for (int j = -reach; j <= reach; j++) {
                for (int k = -reach; k <= reach; k++) {
                    double[] position = {centre[0] + i * step, centre[1] + j * step, centre[2] + k * step};
                    double radius = Math.sqrt(dot(position, position));
                    double share = radius > FINEST_STEP && radius <= SEARCH_RADIUS ? explained(map, position) : -1;
                    if (share > most) {
                        most = share;
                        best = position;
                    }
                }
            }
        }
        return best;
    }

    /** Returns the squared length of the map's projection on the fields of the two tangential dipoles. */
    private static double explained(double[] map, double[] position) {
        double[] tangent = tangent(position);
        double[] u = field(position, tangent);
        double[] v = field(position, cross(position, tangent));
        double uu = dot(u, u);
        double uv = dot(u, v);
        double vv = dot(v, v);
        double onU = dot(u, map);
        double onV = dot(v, map);
        return (vv * onU * onU - 2 * uv * onU * onV + uu * onV * onV) / (uu * vv - uv * uv);
    }

    /** Spreads the sensors evenly over the upper half of the sphere, on a Fibonacci spiral. */
    private static double[][] spiral() {
        double[][] normals = new double[SENSORS][];
        for (int c = 0; c < SENSORS; c++) {
            double height = 1 - (c + 0.5) / SENSORS;
            double angle = c * Math.PI * (3 - Math.sqrt(5));
            double radius = Math.sqrt(1 - height * height);
            normals[c] = new double[] {radius * Math.cos(angle), radius * Math.sin(angle), height};
        }
        return normals;
    }

    private static double[] cross(double[] u, double[] v) {
        return new double[] {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    }

    private static double dot(double[] u, double[] v) {
        double sum = 0;
        for (int k = 0; k < u.length; k++) {
            sum += u[k] * v[k];
        }
        return sum;
    }
}
