classdef se2p_spheres < handle
% SE2P_SPHERES  Stokes flow around rigid spheres, in physical units.
%
%   spheres = se2p_spheres(period, tol, name, value, ...)
%
%   period is [Lx Ly] or [Lx Ly Lz]. tol is the relative residual at which the iteration stops,
%   from 1e-12 to 1e-2 (default 1e-6). The names are the solver's options, such as 'viscosity' and
%   'points', and those of a plan, such as 'wall', 'ceiling' and 'skew'.
%
%   spheres.place(centres, radii)        N-by-3, and N radii or one; call it again when they move
%   spheres.set_background(kind, value)  'uniform', [ux uy uz]; 'shear', [dux/dz duy/dz]; or
%                                        'poiseuille', [ux uy] midway between wall and ceiling
%   load = spheres.resistance(motion)    rows [ux uy uz wx wy wz] give rows [fx fy fz tx ty tz]
%   motion = spheres.mobility(load)      the reverse; the last three columns given may be left out
%   S = spheres.stresslets()             N-by-3-by-3, of the latest solution
%   u = spheres.flow(targets)            its velocity at M-by-3 targets
%   spheres.set(name, value, ...)        changes options; place the spheres again afterwards
%   value = spheres.get(name)            a quantity, such as 'iterations'
%
%   Example:
%     spheres = se2p_spheres([80 80], 'wall', 0);
%     spheres.place([0 0 1.09], 1);
%     motion = spheres.mobility([0 0 -1]);
%
%   See also SE2P_PLAN.

    properties (Access = private, Transient = true)
        id = 0;
    end

    methods
        function spheres = se2p_spheres(period, varargin)
            spheres.id = open_handle('create spheres', period, 1e-6, varargin);
        end

        function set(spheres, varargin)
            set_options(spheres.id, varargin);
        end

        function value = get(spheres, name)
            value = se2p_mex('get of spheres', spheres.id, as_name(name));
        end

        function set_background(spheres, kind, value)
            if isempty(value) || numel(value) > 3
                error('se2p:argument', 'a background flow must have 1 to 3 components');
            end
            vector = zeros(3, 1);
            vector(1:numel(value)) = as_doubles('value', value);
            se2p_mex('background', spheres.id, as_name(kind), vector);
        end

        function place(spheres, centres, radii)
            columns = as_columns('centres', centres);
            radii = as_doubles('radii', radii);
            if isscalar(radii)
                radii = repmat(radii, size(columns, 2), 1);
            end
            message = se2p_mex('place', spheres.id, columns, radii);
            if ~isempty(message)
                warning('se2p:accuracy', '%s', message);
            end
        end

        function loads = resistance(spheres, motion)
            loads = se2p_mex('resistance', spheres.id, as_sixes('motion', motion)).';
        end

        function motion = mobility(spheres, loads)
            motion = se2p_mex('mobility', spheres.id, as_sixes('load', loads)).';
        end

        function S = stresslets(spheres)
            S = reshape(se2p_mex('stresslets', spheres.id).', [], 3, 3);
        end

        function u = flow(spheres, targets)
            u = se2p_mex('flow', spheres.id, as_columns('targets', targets)).';
        end

        function delete(spheres)
            se2p_mex('destroy', spheres.id);
        end
    end
end

function columns = as_sixes(name, given)
    if ~ismatrix(given) || ~any(size(given, 2) == [3 6])
        error('se2p:argument', '%s has size %s, but must be N-by-6 or N-by-3', name, ...
              mat2str(size(given)));
    end
    columns = zeros(6, size(given, 1));
    columns(1:size(given, 2), :) = as_doubles(name, given).';
end
