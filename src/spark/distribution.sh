# shellcheck shell=bash
# Sourced by ci and benchmark: finds or installs Spark, keeps it on loopback, and packs the tests into a jar.
# shellcheck source=../../.ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../.ci/common.sh"

bundle=$root/src/spark/target/shica-spark.jar
[[ -f $bundle && -d src/spark/target/test-classes ]] || fail "run mvn verify first."

# Only the package's Spark distribution is used, so its Python dependencies are left out.
if [[ -z ${SPARK_HOME:-} ]]; then
  prefix=$tools/pyspark-4.1.2
  if [[ ! -f $prefix/installed ]]; then
    command -v micromamba >/dev/null || fail "Spark comes from conda-forge. Install micromamba, or set SPARK_HOME."
    rm -rf "$prefix"
    micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge --no-deps pyspark=4.1.2
    touch "$prefix/installed"
  fi
  SPARK_HOME=$(dirname "$(find "$prefix" -type d -path '*/pyspark/jars' -print -quit)")
fi
JAVA_HOME=$(find_jdk 17)
export SPARK_HOME JAVA_HOME PATH=$SPARK_HOME/bin:$PATH
export SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=127.0.0.1 SPARK_SCALA_VERSION=2.13
export SPARK_CONF_DIR=$scratch/conf SPARK_LOCAL_DIRS=$scratch/local SPARK_WORKER_DIR=$scratch/work
export OPENBLAS_NUM_THREADS=1

mkdir "$SPARK_CONF_DIR" "$SPARK_LOCAL_DIRS"
cp src/spark/test/resources/log4j2-test.properties "$SPARK_CONF_DIR/log4j2.properties"
cat >"$SPARK_CONF_DIR/spark-defaults.conf" <<END
spark.driver.host 127.0.0.1
spark.ui.enabled false
spark.master.rest.enabled false
spark.scheduler.minRegisteredResourcesRatio 1.0
spark.scheduler.maxRegisteredResourcesWaitingTime 120s
END

"$JAVA_HOME/bin/jar" --create --file "$scratch/tests.jar" -C src/spark/target/test-classes org
