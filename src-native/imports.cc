#include "imports.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>

namespace {

const void* Find(std::initializer_list<Import> replacements, const char* name) {
  for (const Import& import : replacements) {
    if (strcmp(import.name, name) == 0) return import.address;
  }
  return nullptr;
}

// `sealed`: the dynamic linker has made the slot's page read-only, as it is left again.
void Store(uintptr_t slot, uintptr_t value, bool sealed) {
  const uintptr_t size = getpagesize();
  void* page = reinterpret_cast<void*>(slot & -size);
  if (sealed && mprotect(page, size, PROT_READ | PROT_WRITE) != 0) return;
  *reinterpret_cast<uintptr_t*>(slot) = value;
  if (sealed) mprotect(page, size, PROT_READ);
}

}  // namespace

#ifdef __APPLE__

#include <mach-o/loader.h>
#include <mach-o/nlist.h>

namespace {

constexpr uint32_t kInSharedCache = 0x80000000;
constexpr uint32_t kReadOnlySegment = 0x10;

template <typename Command, typename Visit>
void EachCommand(const mach_header_64* header, uint32_t kind, Visit visit) {
  auto* next = reinterpret_cast<const char*>(header + 1);
  for (uint32_t index = 0; index < header->ncmds; index++) {
    auto* command = reinterpret_cast<const load_command*>(next);
    if (command->cmd == kind) visit(*reinterpret_cast<const Command*>(command));
    next += command->cmdsize;
  }
}

}  // namespace

// Here each import names its library, so another copy is never reached.
void RebindImports(const void* inside, std::initializer_list<Import> replacements) {
  Dl_info object;
  if (!dladdr(inside, &object)) return;
  auto* header = static_cast<const mach_header_64*>(object.dli_fbase);
  // The system's own libraries share their tables.
  if (header->magic != MH_MAGIC_64 || (header->flags & kInSharedCache)) return;
  uintptr_t slide = reinterpret_cast<uintptr_t>(header), tables = 0;
  EachCommand<segment_command_64>(header, LC_SEGMENT_64, [&](const segment_command_64& segment) {
    if (strcmp(segment.segname, SEG_TEXT) == 0) slide -= segment.vmaddr;
    if (strcmp(segment.segname, SEG_LINKEDIT) == 0) tables = segment.vmaddr - segment.fileoff;
  });
  tables += slide;
  const nlist_64* symbols = nullptr;
  const char* names = nullptr;
  const uint32_t* numbers = nullptr;
  EachCommand<symtab_command>(header, LC_SYMTAB, [&](const symtab_command& table) {
    symbols = reinterpret_cast<const nlist_64*>(tables + table.symoff);
    names = reinterpret_cast<const char*>(tables + table.stroff);
  });
  EachCommand<dysymtab_command>(header, LC_DYSYMTAB, [&](const dysymtab_command& table) {
    if (table.nindirectsyms > 0)
      numbers = reinterpret_cast<const uint32_t*>(tables + table.indirectsymoff);
  });
  if (!symbols || !numbers) return;
  EachCommand<segment_command_64>(header, LC_SEGMENT_64, [&](const segment_command_64& segment) {
    auto* section = reinterpret_cast<const section_64*>(&segment + 1);
    for (const section_64* end = section + segment.nsects; section != end; section++) {
      const uint32_t type = section->flags & SECTION_TYPE;
      if (type != S_LAZY_SYMBOL_POINTERS && type != S_NON_LAZY_SYMBOL_POINTERS) continue;
      for (size_t index = 0; index < section->size / sizeof(void*); index++) {
        const uint32_t number = numbers[section->reserved1 + index];
        if (number & (INDIRECT_SYMBOL_LOCAL | INDIRECT_SYMBOL_ABS)) continue;
        const char* name = names + symbols[number].n_un.n_strx;
        const void* replacement = *name == '_' ? Find(replacements, name + 1) : nullptr;
        if (!replacement) continue;
        Store(slide + section->addr + index * sizeof(void*),
              reinterpret_cast<uintptr_t>(replacement), segment.flags & kReadOnlySegment);
      }
    }
  });
}

#else

#include <link.h>

#include "shared_object.h"

namespace {

struct Object {
  uintptr_t inside;
  uintptr_t base = 0, sealed_from = 0, sealed_to = 0;
  const ElfW(Dyn) * dynamic = nullptr;

  uintptr_t Entry(int tag) const {
    const ElfW(Dyn)* entry = dynamic;
    while (entry->d_tag != DT_NULL && entry->d_tag != tag) entry++;
    return entry->d_tag == tag ? entry->d_un.d_val : 0;
  }

  // glibc has added the base to these already, and musl has not.
  const char* Table(int tag) const {
    const uintptr_t address = Entry(tag);
    return reinterpret_cast<const char*>(address < base ? address + base : address);
  }
};

int Describe(dl_phdr_info* info, size_t, void* wanted) {
  Object object = {static_cast<Object*>(wanted)->inside, info->dlpi_addr};
  const uintptr_t page = getpagesize();
  bool holds = false;
  for (auto* part = info->dlpi_phdr; part != info->dlpi_phdr + info->dlpi_phnum; part++) {
    const uintptr_t start = object.base + part->p_vaddr, end = start + part->p_memsz;
    if (part->p_type == PT_LOAD) holds |= object.inside >= start && object.inside < end;
    if (part->p_type == PT_DYNAMIC) object.dynamic = reinterpret_cast<const ElfW(Dyn)*>(start);
    if (part->p_type != PT_GNU_RELRO) continue;
    object.sealed_from = start & -page;
    object.sealed_to = end & -page;
  }
  if (holds) *static_cast<Object*>(wanted) = object;
  return holds;
}

void Rebind(const Object& object, int table, int size, bool has_addends,
            std::initializer_list<Import> replacements) {
  auto* symbols = reinterpret_cast<const ElfW(Sym)*>(object.Table(DT_SYMTAB));
  const char* names = object.Table(DT_STRTAB);
  const char* next = object.Table(table);
  const size_t step = has_addends ? sizeof(ElfW(Rela)) : sizeof(ElfW(Rel));
  for (const char* end = next + object.Entry(size); next < end; next += step) {
    auto* relocation = reinterpret_cast<const ElfW(Rel)*>(next);
    const size_t number = relocation->r_info >> (sizeof(void*) == 8 ? 32 : 8);
    if (number == 0) continue;
    const char* name = names + symbols[number].st_name;
    const uintptr_t slot = object.base + relocation->r_offset;
    const void* present = *reinterpret_cast<void**>(slot);
    const bool own = symbols[number].st_shndx != SHN_UNDEF;
    const void* wanted = own ? reinterpret_cast<void*>(object.base + symbols[number].st_value)
                             : Find(replacements, name);
    if (!wanted || present == wanted) continue;
    // Outside the table of calls, a slot may hold an address within the symbol, or an offset.
    if (own && table != DT_JMPREL && present != dlsym(RTLD_DEFAULT, name)) continue;
    Store(slot, reinterpret_cast<uintptr_t>(wanted),
          slot >= object.sealed_from && slot < object.sealed_to);
  }
}

}  // namespace

void RebindImports(const void* inside, std::initializer_list<Import> replacements) {
  Object object = {reinterpret_cast<uintptr_t>(inside)};
  if (!dl_iterate_phdr(Describe, &object) || !object.dynamic) return;
  Rebind(object, DT_RELA, DT_RELASZ, true, replacements);
  Rebind(object, DT_REL, DT_RELSZ, false, replacements);
  Rebind(object, DT_JMPREL, DT_PLTRELSZ, object.Entry(DT_PLTREL) == DT_RELA, replacements);
}

#endif
