package org.shica.perf.suite;

import static org.shica.perf.measure.Processes.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.perf.measure.Processes;
import org.shica.perf.measure.ScratchFolder;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;

/** The launcher, from its start to its exit, with each command in a new JVM. */
record ColdStart() implements Suite {
    @Override
    public String name() {
        return "start";
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        return setup.lacksAlice();
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        Path shica = Processes.root().resolve("shica");
        List<String> doctor = command(shica, "doctor");
        // The first run builds, and makes the launcher's class archive.
        Processes.run(doctor);
        List<Double> doctorSeconds = new ArrayList<>();
        List<Double> fitSeconds = new ArrayList<>();
        try (ScratchFolder scratch = ScratchFolder.create()) {
            for (int repeat = 0; repeat < (setup.quick() ? 5 : 15); repeat++) {
                doctorSeconds.add(Processes.seconds(doctor));
                fitSeconds.add(Processes.seconds(command(
                        shica,
                        "fit",
                        setup.alice(),
                        "--skip-bad-views",
                        "--threads=" + setup.threads(),
                        "--out=" + scratch.resolve("fit-" + repeat))));
            }
        }
        return List.of(
                new Measurement("coldFit", PeerComparison.ALICE, setup.threads(), "s", fitSeconds),
                new Measurement("coldDoctor", PeerComparison.ALICE, setup.threads(), "s", doctorSeconds));
    }

    @Override
    public List<Goal> goals(Run run) {
        double fit = run.median("coldFit", PeerComparison.ALICE);
        double doctor = run.median("coldDoctor", PeerComparison.ALICE);
        return List.of(
                Goal.within("Cold `./shica fit` on alice against `./shica doctor`", 3, fit, doctor),
                Goal.of("… by the clock", "aim for 0.7 s", Numbers.time(fit), "with the report", fit <= 0.7));
    }
}
