#pragma once

#include <string>
#include <utility>
#include <vector>

namespace vilab {

/// The pictures of the iterates. With more than two variables, Plane is a slice.
enum class IteratesMode {
    Plane,
    Components,
    Profile,
    Principal,
    Coordinates,
    Pairs,
    OwnPlane,
    Space,
    PrincipalSpace,
    HeatMap,
    /// A block of a model, in its own shape.
    Shape
};

/// As files have them.
inline std::vector<std::pair<std::string, IteratesMode>> iteratesModeNames() {
    return {{"plane", IteratesMode::Plane},
            {"components", IteratesMode::Components},
            {"profile", IteratesMode::Profile},
            {"principal", IteratesMode::Principal},
            {"coordinates", IteratesMode::Coordinates},
            {"pairs", IteratesMode::Pairs},
            {"set", IteratesMode::OwnPlane},
            {"space", IteratesMode::Space},
            {"principal_space", IteratesMode::PrincipalSpace},
            {"heat_map", IteratesMode::HeatMap},
            {"shape", IteratesMode::Shape}};
}

}  // namespace vilab
