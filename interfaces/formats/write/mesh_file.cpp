// Meshes as OBJ, PLY and STL.
#include <fmt/core.h>

#include <bit>
#include <cctype>
#include <iterator>
#include <span>

#include "interfaces/formats/trimmed.hpp"
#include "interfaces/formats/write/rounded_mesh.hpp"

namespace verisect::formats {
namespace {

using trimming::Mesh;

auto triangles_of(const Mesh& mesh, const Mesh::Group& group) {
  return std::span(mesh.triangles).subspan(group.first, group.count);
}

std::string obj_text(const Mesh& mesh, const std::vector<Position>& vertices) {
  std::string text = "# verisect trim\n";
  const auto out = std::back_inserter(text);
  for (const auto& [x, y, z] : vertices) fmt::format_to(out, "v {} {} {}\n", x, y, z);
  for (const Mesh::Group& group : mesh.groups) {
    fmt::format_to(out, "g {}{}\n", "ab"[group.surface], group.face);
    for (const auto& [a, b, c] : triangles_of(mesh, group))
      fmt::format_to(out, "f {} {} {}\n", a + 1, b + 1, c + 1);
  }
  return text;
}

std::string ply_text(const Mesh& mesh, const std::vector<Position>& vertices) {
  std::string text = fmt::format(
      "ply\nformat ascii 1.0\ncomment verisect trim\n"
      "element vertex {}\nproperty double x\nproperty double y\nproperty double z\n"
      "element face {}\nproperty list uchar int vertex_indices\nproperty uchar surface\nproperty int region\n"
      "end_header\n",
      vertices.size(), mesh.triangles.size());
  const auto out = std::back_inserter(text);
  for (const auto& [x, y, z] : vertices) fmt::format_to(out, "{} {} {}\n", x, y, z);
  for (const Mesh::Group& group : mesh.groups) {
    for (const auto& [a, b, c] : triangles_of(mesh, group))
      fmt::format_to(out, "3 {} {} {} {} {}\n", a, b, c, group.surface, group.face);
  }
  return text;
}

std::string stl_bytes(const Mesh& mesh, const std::vector<Position>& vertices) {
  std::string bytes = fmt::format("{:80}", "verisect trim");
  const auto add_word = [&](std::uint32_t word) {
    for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift & 0xffU);
  };
  add_word(static_cast<std::uint32_t>(mesh.triangles.size()));
  for (const auto& triangle : mesh.triangles) {
    for (const Position& point : {normal_of(mesh.vertices, triangle), vertices[triangle[0]],
                                  vertices[triangle[1]], vertices[triangle[2]]}) {
      for (const double x : point) add_word(std::bit_cast<std::uint32_t>(static_cast<float>(x)));
    }
    bytes.append(2, '\0');
  }
  return bytes;
}

}  // namespace

std::optional<MeshFormat> mesh_format_of(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (extension == ".obj") return MeshFormat::obj;
  if (extension == ".ply") return MeshFormat::ply;
  if (extension == ".stl") return MeshFormat::stl;
  return std::nullopt;
}

MeshFile mesh_file(const trimming::Result& result, MeshFormat format) {
  const Precision precision = format == MeshFormat::stl ? Precision::single : Precision::twofold;
  const std::vector<Position> vertices = rounded_vertices(result.mesh, precision);
  const auto write = format == MeshFormat::obj ? obj_text : format == MeshFormat::ply ? ply_text : stl_bytes;
  return {write(result.mesh, vertices), losses_of(result, vertices, precision)};
}

}  // namespace verisect::formats
