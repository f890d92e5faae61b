// What transform feedback records, and where (GL 4.6 §11.1.2.1).
#include <algorithm>

#include "shader/error.h"
#include "shader/link/steps.h"

namespace paneless::shader {
namespace {

// A leaf of an output, in one element of its block.
struct Part {
  Leaf leaf;
  const Variable* output;
  uint32_t copy;
  uint32_t first_word;
};

std::vector<Part> parts_of(const Variable& output) {
  const std::optional<Membership>& block = output.passage.block;
  std::vector<Part> parts;
  uint32_t word = 0;
  for (uint32_t copy = 0; copy < output.passage.copies(); ++copy) {
    const bool is_named = block && block->has_instance_name;
    for (Leaf& leaf :
         leaves_of(output, is_named ? block->name + subscripts_of(block->dimensions, copy) + "." : "")) {
      const uint32_t first = std::exchange(word, word + leaf.words());
      parts.push_back({std::move(leaf), &output, copy, first});
    }
  }
  return parts;
}

class FeedbackLinker {
 public:
  FeedbackLinker(const Environment& environment, const Shader& shader, Program& program)
      : environment_(environment), shader_(shader), program_(program) {}

  void follow_names() {
    const LinkRequest& request = program_.request;
    uint32_t buffer = 0;
    for (const std::string& name : request.feedback_varyings) {
      const uint32_t skipped =
          name.size() == 18 && name.starts_with("gl_SkipComponents") ? name[17] - '0' : 0;
      const bool is_special =
          has_special_names() && (name == "gl_NextBuffer" || (skipped >= 1 && skipped <= 4));
      if (!is_special) {
        add(find(name), name, buffer, end_of(buffer));
      } else {
        program_.feedback_varyings.push_back(
            {.name = name, .type = {TypeClass::none}, .array_size = skipped});
        end_of(buffer) += skipped * 4;
      }
      if (request.separate_feedback || (is_special && skipped == 0)) ++buffer;
    }
    check_strides(request.separate_feedback ? environment_.feedback_separate_components
                                            : environment_.feedback_interleaved_components);
  }

  // GLSL 4.60 §4.4.2.1. Each element of an array of blocks goes to the next buffer.
  void follow_qualifiers() {
    std::vector<std::pair<uint32_t, Part>> parts;
    for (const Variable& output : shader_.outputs) {
      if (!output.passage.feedback_buffer) continue;
      for (const Part& part : parts_of(output))
        parts.emplace_back(*output.passage.feedback_buffer + part.copy, part);
    }
    std::ranges::stable_sort(parts, {},
                             [](const auto& each) { return std::pair(each.first, each.second.leaf.offset); });

    std::array<uint32_t, kMaxFeedbackBuffers> alignments{};
    std::array<uint32_t, kMaxFeedbackBuffers> declared = shader_.feedback_strides;
    for (const auto& [buffer, part] : parts) {
      if (part.leaf.offset < end_of(buffer))
        fail("'%s' overlaps another output in its buffer", part.leaf.name.c_str());
      add(part, part.leaf.name, buffer, part.leaf.offset);
      alignments[buffer] = std::max(alignments[buffer], part.leaf.variable->type.scalar_words() * 4);
      if (declared[buffer] == 0) declared[buffer] = declared[buffer - part.copy];
    }
    for (uint32_t buffer = 0; buffer < program_.feedback_strides.size(); ++buffer) {
      uint32_t& stride = program_.feedback_strides[buffer];
      if (stride == 0) continue;
      if (declared[buffer] != 0 && (declared[buffer] < stride || declared[buffer] % alignments[buffer] != 0))
        fail("the stride of feedback buffer %u does not fit its outputs", buffer);
      stride = std::max<uint32_t>(declared[buffer], align_up(stride, alignments[buffer]));
    }
    check_strides(environment_.feedback_interleaved_components);
  }

  void list_buffers() {
    for (uint32_t binding = 0; binding < program_.feedback_strides.size(); ++binding) {
      Resource buffer{.binding = binding, .data_size = program_.feedback_strides[binding]};
      for (uint32_t i = 0; i < program_.feedback_varyings.size(); ++i) {
        Resource& varying = program_.feedback_varyings[i];
        if (varying.type.kind == TypeClass::none || varying.binding != binding) continue;
        varying.buffer_index = static_cast<int32_t>(program_.feedback_buffers.size());
        buffer.members.push_back(i);
      }
      if (buffer.data_size != 0) program_.feedback_buffers.push_back(std::move(buffer));
    }
  }

 private:
  bool has_special_names() const {
    return environment_.max_desktop_version != 0 && !program_.request.separate_feedback;
  }

  uint32_t& end_of(uint32_t buffer) {
    if (buffer >= kMaxFeedbackBuffers)
      fail_limit("transform feedback has only %u buffers", kMaxFeedbackBuffers);
    if (buffer >= program_.feedback_strides.size()) program_.feedback_strides.resize(buffer + 1);
    return program_.feedback_strides[buffer];
  }

  // A name can be that of a leaf, or of one of its elements.
  Part find(const std::string& name) const {
    const auto [base, element] = split_subscript(name);
    for (const Variable& output : shader_.outputs) {
      if (name.find(output.name) == std::string::npos) continue;
      for (Part& part : parts_of(output)) {
        Leaf& leaf = part.leaf;
        if (leaf.name == name) return part;
        if (leaf.name != base || !leaf.array || !element || *element >= leaf.array->size) continue;
        leaf.array.reset();
        part.first_word += *element * leaf.words();
        return part;
      }
    }
    fail("feedback varying '%s' is not an output of the %s shader", name.c_str(), name_of(shader_.stage));
  }

  void add(const Part& part, const std::string& name, uint32_t buffer, uint32_t offset) {
    const Capture capture{part.output, part.first_word, part.leaf.words(), buffer, offset};
    const uint32_t stream = part.output->passage.stream;
    end_of(buffer) = offset + capture.words * 4;
    for (const Capture& other : program_.captures) {
      if (other.output == capture.output && other.first_word < capture.first_word + capture.words &&
          capture.first_word < other.first_word + other.words)
        fail("feedback varying '%s' is captured twice", name.c_str());
      if (other.buffer == buffer && other.output->passage.stream != stream)
        fail("feedback buffer %u would get outputs of two streams", buffer);
    }
    if (stream >= kMaxVertexStreams || offset % 4 != 0) fail_malformed();
    program_.captures.push_back(capture);
    program_.feedback_streams[buffer] = stream;

    Resource& varying = program_.feedback_varyings.emplace_back(resource_for(part.leaf, shader_.stage));
    varying.name = name;
    varying.offset = static_cast<int32_t>(offset);
    varying.binding = buffer;
  }

  void check_strides(uint32_t limit) const {
    for (const uint32_t stride : program_.feedback_strides) {
      if (stride / 4 > limit) fail_limit("a feedback buffer would get more than %u components", limit);
    }
  }

  const Environment& environment_;
  const Shader& shader_;
  Program& program_;
};

}  // namespace

void link_feedback(const Environment& environment, Program& program) {
  const Shader* shader = program.request.last_vertex_shader();
  if (!shader) {
    // Desktop GL lets a control shader have some, though nothing can capture them.
    const Shader* control = program.request.shader(Stage::tess_control);
    if (!program.request.feedback_varyings.empty() && !(control && control->is_desktop))
      fail("there are feedback varyings and no shader that makes vertices");
    return;
  }
  // The qualifiers of a stage that is not captured must be right all the same.
  for (const Stage stage : {Stage::vertex, Stage::tess_evaluation}) {
    const Shader* earlier = program.request.shader(stage);
    if (!earlier || earlier == shader || !earlier->declares_feedback) continue;
    Program unused;
    FeedbackLinker(environment, *earlier, unused).follow_qualifiers();
  }
  FeedbackLinker linker(environment, *shader, program);
  if (shader->declares_feedback) {
    linker.follow_qualifiers();
  } else if (!shader->foreign) {
    linker.follow_names();
  }
  linker.list_buffers();
}

}  // namespace paneless::shader
