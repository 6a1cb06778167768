#include <Eigen/Core>
#include <boost/version.hpp>
#include <fmt/format.h>
#include <glpk.h>
#include <gmp.h>
#include <mpfi.h>
#include <mpfr.h>
#include <tbb/version.h>

#include <brokerage/sim/output/hash.hpp>
#include <brokerage/sim/output/json.hpp>
#include <brokerage/sim/output/manifest.hpp>

namespace brokerage {
namespace {

std::string dotted(int major, int minor, int patch) { return fmt::format("{}.{}.{}", major, minor, patch); }

// Eigen 5 numbers itself as others do, and keeps a world version of 3.
std::string eigen_version() {
#ifdef EIGEN_PATCH_VERSION
  return dotted(EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION, EIGEN_PATCH_VERSION);
#else
  return dotted(EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION);
#endif
}

}  // namespace

std::string version() { return BROKERAGE_VERSION; }

OutputFile manifest_of(const std::vector<OutputFile>& files, std::uint64_t seed) {
  Json hashes = Json::object();
  for (const auto& file : files) hashes[file.path] = sha256(file.content);
  const Json libraries = {
      {"Boost", dotted(BOOST_VERSION / 100'000, BOOST_VERSION / 100 % 1000, BOOST_VERSION % 100)},
      {"Eigen", eigen_version()},
      {"fmt", dotted(FMT_VERSION / 10'000, FMT_VERSION / 100 % 100, FMT_VERSION % 100)},
      {"GLPK", fmt::format("{}.{}", GLP_MAJOR_VERSION, GLP_MINOR_VERSION)},
      {"GMP", gmp_version},
      {"MPFI", mpfi_get_version()},
      {"MPFR", mpfr_get_version()},
      {"nlohmann-json", dotted(NLOHMANN_JSON_VERSION_MAJOR, NLOHMANN_JSON_VERSION_MINOR, NLOHMANN_JSON_VERSION_PATCH)},
      {"oneTBB", dotted(TBB_VERSION_MAJOR, TBB_VERSION_MINOR, TBB_VERSION_PATCH)},
  };
  return {"manifest.json", to_text({{"version", version()},
                                    {"compiler", BROKERAGE_COMPILER},
                                    {"libraries", libraries},
                                    {"generator", "Philox4x64-10 (Random123)"},
                                    {"seed", seed},
                                    {"files", hashes}})};
}

}  // namespace brokerage
