classdef se2p_plan < handle
% SE2P_PLAN  A periodic Stokes sum to apply many times.
%
%   plan = se2p_plan(period, tol, name, value, ...)
%
%   period is [Lx Ly], or [Lx Ly Lz] for a sum that is periodic in z too. tol is the relative RMS
%   error allowed, from 1e-13 to 1e-2 (default 1e-9). The names are the library's options, such as
%   'kernel', 'outputs', 'wall', 'threads' and 'applies'. The first two take one word or a cell array
%   of several: the strengths of several kernels stand side by side, and so do the outputs.
%
%   plan.set_points(x)            N-by-3 sources; call it again when they move
%   plan.set_points(x, targets)   the same with M-by-3 targets
%   u = plan.apply(f)             N-by-3 strengths (stresslet: N-by-6, [q n]) give a row per target;
%                                 N-by-3-by-K gives K pages
%   plan.set(name, value, ...)    changes options; set the points again afterwards
%   value = plan.get(name)        a parameter, an estimate or a stage time
%   delete(plan)                  frees its memory, as clearing the last reference does
%
%   For spheres, set 'kernel' to 'rpy'. With 'rotation', f, w and u have six columns.
%
%   plan.set_radii(a)             a radius for each source, in place of the option 'radius'
%   plan.set_radii(a, b)          and for each target; [] leaves a side to its option
%   u = plan.apply_sqrt(w)        M^(1/2) w, with the symmetric root of the mobility
%   u = plan.drift(w)             a sample whose mean is div M, for w = randn(N, 3)
%
%   Errors carry the library's message. The warning se2p:accuracy says that tol may be missed.
%
%   Example:
%     plan = se2p_plan([1 1], 1e-9, 'wall', 0, 'applies', 50);
%     plan.set_points(0.1 + rand(1000, 3));
%     u = plan.apply(randn(1000, 3));
%
%   See also SE2P_SPLIT, SE2P_STOKESLET.

    properties (Access = private, Transient = true)
        id = 0;
        reported = '';
    end

    methods
        function plan = se2p_plan(period, varargin)
            plan.id = open_handle('create', period, 1e-9, varargin);
        end

        function set(plan, varargin)
            set_options(plan.id, varargin);
        end

        function value = get(plan, name)
            value = se2p_mex('get', plan.id, as_name(name));
        end

        function set_radii(plan, radii, target_radii)
            if nargin < 3
                target_radii = [];
            end
            se2p_mex('radii', plan.id, as_doubles('radii', radii), ...
                     as_doubles('target_radii', target_radii));
        end

        function set_points(plan, x, targets)
            if nargin < 3
                se2p_mex('points', plan.id, as_columns('x', x));
            else
                se2p_mex('sources and targets', plan.id, as_columns('x', x), ...
                         as_columns('targets', targets));
            end
            plan.reported = '';
            plan.report_warning();
        end

        function u = apply(plan, f)
            u = plan.evaluate('apply', 'f', f);
        end

        function u = apply_sqrt(plan, w)
            u = plan.evaluate('sqrt', 'w', w);
        end

        function u = drift(plan, w)
            u = plan.evaluate('drift', 'w', w);
        end

        function delete(plan)
            se2p_mex('destroy', plan.id);
        end
    end

    methods (Access = private)
        function u = evaluate(plan, command, name, rows)
            rows = as_doubles(name, rows);
            if ndims(rows) > 3
                error('se2p:argument', '%s must have at most three dimensions', name);
            end
            u = permute(se2p_mex(command, plan.id, permute(rows, [2 1 3])), [2 1 3]);
            plan.report_warning();
        end

        % Once per setting of the points.
        function report_warning(plan)
            message = se2p_mex('warning', plan.id);
            if ~isempty(message) && ~strcmp(message, plan.reported)
                plan.reported = message;
                warning('se2p:accuracy', '%s', message);
            end
        end
    end
end
